use nalgebra::{Matrix3, Vector3};

use super::*;

fn square(names: &str, range: [f64; 2]) -> IndexMap<String, Domain> {
    names.chars().map(|name| (name.to_string(), Domain::Between(range))).collect()
}

fn numbers<const N: usize>(point: &Point) -> [f64; N] {
    std::array::from_fn(|place| point[place].number().unwrap())
}

fn least(value: &dyn Fn(&Point) -> Option<f64>, is_positive: bool) -> Aim<'_> {
    Aim { value, is_positive, is_maximised: false }
}

/// The least c·x with each a·x ≤ b, from every vertex.
fn by_vertices(cost: Vector3<f64>, faces: &[(Vector3<f64>, f64)]) -> Option<f64> {
    let all = || 0..faces.len();
    let triples = all().flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    let vertex = |meeting: [usize; 3]| {
        let normals = Matrix3::from_columns(&meeting.map(|face| faces[face].0)).transpose();
        let x = normals.try_inverse()? * Vector3::from(meeting.map(|face| faces[face].1));
        faces.iter().all(|face| face.0.dot(&x) <= face.1 + 1e-12).then(|| cost.dot(&x))
    };
    triples.filter_map(vertex).reduce(f64::min)
}

#[test]
fn power_laws_reach_the_best_vertex_or_have_none() {
    let (mut random, domains) = (fastrand::Rng::with_seed(8), square("abc", [0.5, 4.0]));
    let mut outcomes = [0, 0];
    for _ in 0..300 {
        let mut draw = || 2.0 * random.f64() - 1.0;
        let exponents: Vec<Vector3<f64>> =
            (0..4).map(|_| Vector3::from_fn(|_, _| draw())).collect();
        let bounds: Vec<f64> = (0..3).map(|_| draw()).collect();
        let laws: Vec<_> = (exponents.iter())
            .map(|law| |at: &Point| Some(law.dot(&Vector3::from(numbers(at).map(f64::ln))).exp()))
            .collect();
        let limit = |law: usize| Limit { aim: least(&laws[law], true), bound: bounds[law].exp() };
        let search =
            Search { domains: &domains, limits: (0..3).map(limit).collect(), is_linear: true };
        let walls = (0..3).map(|axis| Vector3::ith(axis, 1.0));
        let walls = walls.flat_map(|up| [(up, 4f64.ln()), (-up, -0.5f64.ln())]);
        let faces: Vec<_> = exponents.iter().copied().zip(bounds.clone()).chain(walls).collect();
        let found = search.best(least(&laws[3], true)).ok().map(|at| laws[3](&at).unwrap().ln());
        match (found, by_vertices(exponents[3], &faces)) {
            (Some(found), Some(exact)) => {
                assert!((found - exact).abs() < 1e-9, "{found} {exact}");
                outcomes[0] += 1;
            }
            (None, None) => outcomes[1] += 1,
            differing => panic!("{differing:?}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn a_plane_touches_a_ball_along_its_gradient() {
    let plane = |at: &Point| Some(Vector3::from(numbers(at)).dot(&Vector3::new(1.0, 2.0, -2.0)));
    let ball = |at: &Point| Some(Vector3::from(numbers::<3>(at)).norm_squared());
    let limits = vec![Limit { aim: least(&ball, false), bound: 9.0 }];
    let search = Search { domains: &square("abc", [-5.0, 7.0]), limits, is_linear: false };
    let found = search.best(least(&plane, false)).unwrap();
    assert!((plane(&found).unwrap() + 9.0).abs() < 1e-7 && ball(&found).unwrap() < 9.0 + 1e-8);
}

/// Of its six minima, the least is −1.031628 (Dixon and Szegő's six-hump camel).
#[test]
fn the_best_of_several_minima_is_found() {
    let camel = |at: &Point| {
        let [x, y] = numbers(at);
        Some((4.0 - 2.1 * x * x + x.powi(4) / 3.0) * x * x + x * y + (4.0 * y * y - 4.0) * y * y)
    };
    let search = Search { domains: &square("xy", [-1.9, 3.0]), limits: vec![], is_linear: false };
    let found = search.best(least(&camel, false)).unwrap();
    assert!((camel(&found).unwrap() + 1.031628).abs() < 1e-6);
}

/// Between two centres, only the straight line trades one distance for the other.
#[test]
fn the_front_of_two_distances_joins_their_centres() {
    let from = |centre: f64| {
        move |at: &Point| {
            Some(1.0 + numbers::<2>(at).iter().map(|x| (x - centre).powi(2)).sum::<f64>())
        }
    };
    let (near, far) = (from(1.0), from(3.0));
    let search = Search { domains: &square("xy", [0.0, 5.0]), limits: vec![], is_linear: false };
    let front = search.front([least(&near, false), least(&far, false)], 5).unwrap();
    assert_eq!(front.len(), 5);
    for (step, point) in front.iter().enumerate() {
        let expected = 3.0 - (4.0 - step as f64).sqrt();
        assert!(numbers::<2>(point).iter().all(|x| (x - expected).abs() < 1e-3), "{point:?}");
    }
}
