//! A chip's picture or animation, coloured by plastic strain.

use orthocut_base::short;
use orthocut_model::ChipPicture;

use crate::svg::{Svg, path, round_step};

const SIZE: [f64; 2] = [290.0, 250.0];

/// Each colour with the strain at which it starts. Lightness falls steadily, so that it prints in grey.
pub(crate) const STRAIN_COLOURS: [(f32, &str); 8] = [
    (0.0, "#eef0f2"),
    (0.1, "#fdf0b8"),
    (0.5, "#fbd37a"),
    (1.0, "#f7a94f"),
    (1.5, "#ec7a3c"),
    (2.0, "#cf4a3e"),
    (3.0, "#96284f"),
    (5.0, "#4f1650"),
];

/// The slots of an animation's loop. report.css shows each for that share of the time.
const SLOTS: usize = 40;

type Triangle = [[f64; 2]; 3];

/// `None` if the picture is not whole.
pub(crate) fn draw(picture: &ChipPicture) -> Option<String> {
    let triangles = triangles(picture)?;
    let view = View::around_chip(&triangles, f64::from(picture.uncut_thickness));
    let mut svg = Svg::new(SIZE, "The chip, coloured by plastic strain");
    draw_work(&mut svg, &view, &triangles, &picture.strain);
    Some(finish(svg, &view, picture))
}

/// The pictures in a loop that rests on the last. `None` if there are none, or one is not whole.
pub(crate) fn animate(pictures: &[ChipPicture]) -> Option<String> {
    let pictures = &pictures[..pictures.len().min(SLOTS)];
    let (last, meshes) =
        (pictures.last()?, pictures.iter().map(triangles).collect::<Option<Vec<_>>>()?);
    let view = View::around_chip(&meshes.concat(), f64::from(last.uncut_thickness));
    let mut svg = Svg::new(SIZE, "The chip as it forms, coloured by plastic strain");
    // The last picture lies under the others, so it shows in the spare slots and in print.
    draw_work(&mut svg, &view, &meshes[meshes.len() - 1], &last.strain);
    let [width, height] = SIZE.map(|side| side.to_string());
    for (slot, (mesh, picture)) in meshes.iter().zip(&pictures[..pictures.len() - 1]).enumerate() {
        svg.group(&[("class", "frame"), ("style", &format!("--slot:{slot}"))], |svg| {
            svg.shape("rect", &[("width", &width), ("height", &height), ("fill", "#fff")]);
            draw_work(svg, &view, mesh, &picture.strain);
        });
    }
    Some(finish(svg, &view, last))
}

fn triangles(picture: &ChipPicture) -> Option<Vec<Triangle>> {
    let corner = |node: u32| picture.nodes.get(node as usize).map(|point| point.map(f64::from));
    let corners = |&[a, b, c]: &[u32; 3]| Some([corner(a)?, corner(b)?, corner(c)?]);
    picture.triangles.iter().map(corners).collect()
}

fn draw_work(svg: &mut Svg, view: &View, triangles: &[Triangle], strains: &[f32]) {
    let mut paths = STRAIN_COLOURS.map(|_| String::new());
    for (triangle, &strain) in triangles.iter().zip(strains) {
        let drawn = triangle.map(|point| view.at(point));
        let beyond = |axis: usize| {
            drawn.iter().all(|point| point[axis] < 0.0)
                || drawn.iter().all(|point| point[axis] > SIZE[axis])
        };
        if !beyond(0) && !beyond(1) {
            let colour = STRAIN_COLOURS.iter().rposition(|colour| strain >= colour.0).unwrap_or(0);
            paths[colour] += &(path(drawn) + "Z");
        }
    }
    for (data, (_, colour)) in paths.iter().zip(STRAIN_COLOURS).filter(|pair| !pair.0.is_empty()) {
        svg.shape("path", &[("class", "mesh"), ("fill", colour), ("d", data)]);
    }
}

/// Adds the tool and a ruler.
fn finish(mut svg: Svg, view: &View, picture: &ChipPicture) -> String {
    svg.line("tool", picture.tool.iter().map(|point| view.at(point.map(f64::from))));
    let bar = round_step(30.0 / view.scale);
    svg.line("ruler", [[10.0, SIZE[1] - 8.0], [10.0 + bar * view.scale, SIZE[1] - 8.0]]);
    svg.text("label", [10.0, SIZE[1] - 13.0], &format!("{} mm", short(bar)));
    svg.finish()
}

struct View {
    /// The lower left corner, mm.
    origin: [f64; 2],
    /// Drawing units per mm.
    scale: f64,
}

impl View {
    /// All that stands above the uncut surface, with a little of the work and the tool.
    fn around_chip(triangles: &[Triangle], thickness: f64) -> Self {
        let chip = triangles.iter().flatten().filter(|point| point[1] > 1.3 * thickness);
        let least = [-3.0 * thickness, 2.0 * thickness, 3.0 * thickness];
        let [left, right, top] =
            chip.fold(least, |[left, right, top], &[x, y]| [left.min(x), right.max(x), top.max(y)]);
        let bottom = -(0.2 * top).min(4.0 * thickness);
        let scale = (SIZE[0] / (1.25 * (right - left))).min(SIZE[1] / (1.06 * top - bottom));
        // Spare width goes ahead of the tool, since the mesh ends soon behind it.
        let right = (right + 0.1 * (right - left)).max(3.5 * thickness);
        Self { origin: [right - SIZE[0] / scale, bottom], scale }
    }

    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [(x - self.origin[0]) * self.scale, SIZE[1] - (y - self.origin[1]) * self.scale]
    }
}
