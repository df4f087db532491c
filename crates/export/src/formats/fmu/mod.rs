//! An FMU of FMI 2.0, for co-simulation and model exchange. It holds its C sources and, if this
//! machine has a compiler, their binary.

mod description;

use std::io::{Cursor, Write};
use std::process::Command;

use orthocut_base::Result;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::c;
use crate::subject::Subject;
use crate::{Export, too_much};

/// A binary's folder and ending on this machine.
const PLATFORM: [&str; 2] = match () {
    () if cfg!(windows) => ["win64", "dll"],
    () if cfg!(target_os = "macos") => ["darwin64", "dylib"],
    () => ["linux64", "so"],
};

/// Its path in the archive, and its contents.
type File = (String, Vec<u8>);

pub(super) fn write(subject: &Subject<'_>) -> Result<Export> {
    let id = subject.prefix();
    let header = c::render(include_str!("../../../assets/model.h.j2"), subject);
    let digest: String =
        Sha256::digest(&header)[..16].iter().map(|byte| format!("{byte:02x}")).collect();
    let groups = [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digest[part]);
    let guid = format!("{{{}}}", groups.join("-"));
    let glue = c::render(include_str!("../../../assets/fmu.c.j2"), subject);
    let interface = include_str!("../../../assets/fmi2.c");
    let source = format!("#define ORTHOCUT_GUID \"{guid}\"\n{glue}{interface}");
    let mut files: Vec<File> = vec![
        (format!("sources/{id}.c"), source.into()),
        ("sources/orthocut_laws.h".into(), header.into()),
    ];
    let mut warnings = Vec::new();
    match compile(&files) {
        Ok(binary) => files.push((format!("binaries/{}/{id}.{}", PLATFORM[0], PLATFORM[1]), binary)),
        Err(why) => warnings.push(format!("The FMU has its sources and no binary, since {why}. Set CC to a compiler such as gcc or clang, or let the importing tool compile it.")),
    }
    let description = description::of(subject, &id, &guid).document();
    files.insert(0, ("modelDescription.xml".into(), description));
    Ok(Export { warnings, ..Export::with_identifiers(archive(&files).map_err(too_much)?, subject) })
}

/// The first of the sources, as a shared library. The error says why there is none.
fn compile(sources: &[File]) -> Result<Vec<u8>, String> {
    let unwritable = |error: std::io::Error| format!("there is no room to compile it ({error})");
    let folder = tempfile::tempdir().map_err(unwritable)?;
    std::fs::create_dir(folder.path().join("sources")).map_err(unwritable)?;
    for (name, bytes) in sources {
        std::fs::write(folder.path().join(name), bytes).map_err(unwritable)?;
    }
    let library = format!("library.{}", PLATFORM[1]);
    let start = |compiler: &str| {
        let mut command = Command::new(compiler);
        command.arg("-DFMI2_OVERRIDE_FUNCTION_PREFIX");
        command.args(["-shared", "-fPIC", "-O1", "-o", &library, &sources[0].0, "-lm"]);
        Some((compiler.to_string(), command.current_dir(&folder).output().ok()?))
    };
    let started = match std::env::var("CC") {
        Ok(compiler) => start(&compiler),
        Err(_) => ["cc", "gcc", "clang"].into_iter().find_map(start),
    };
    let (compiler, output) = started.ok_or("no C compiler was found")?;
    let built =
        std::fs::read(folder.path().join(&library)).ok().filter(|_| output.status.success());
    built.ok_or_else(|| {
        let complaint = String::from_utf8_lossy(&output.stderr);
        format!("`{compiler}` failed ({})", complaint.lines().next().unwrap_or("without a word"))
    })
}

fn archive(files: &[File]) -> zip::result::ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let undated = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
    for (name, bytes) in files {
        zip.start_file(name, undated)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
