//! The files of `templates/`, which the program carries.

macro_rules! templates {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../templates/", $name)))),*] };
}

pub const TEMPLATES: &[(&str, &str)] = templates![
    "abaqus.inp.j2",
    "abaqus_eulerian.inp.j2",
    "abaqus_extract.py",
    "builtin.toml.j2",
    "calculix.inp.j2",
    "deform.KEY.j2",
    "lsdyna.k.j2",
    "lsf.sh.j2",
    "pbs.sh.j2",
    "radioss_0000.rad.j2",
    "radioss_0001.rad.j2",
    "radioss_flow_0000.rad.j2",
    "radioss_flow_0001.rad.j2",
    "slurm.sh.j2",
];
