//! Terrain and zones. No certificate is accepted for a way that is blocked, and the solver's all are.

mod binding;
mod forged;
mod solved;

use routecover::{Earth, Glide, Instance, Network, Reach, Site, Terrain, Zone};

type Point = [f64; 2];

/// The plane, or the Earth around a point.
#[derive(Clone, Copy, Debug)]
struct World {
    earth: Option<Earth>,
    origin: Point,
}

const WORLDS: [World; 3] = [
    World { earth: None, origin: [0.0; 2] },
    World { earth: Some(Earth::Wgs84), origin: [6.5, 44.0] },
    World { earth: Some(Earth::Sphere), origin: [179.99, -65.0] },
];

impl World {
    /// About a metre in each coordinate.
    fn metre(&self) -> Point {
        self.earth.map_or([1.0; 2], |_| [9e-6 / self.origin[1].to_radians().cos(), 9e-6])
    }

    /// The point about so many metres from the origin.
    fn at(&self, metres: Point) -> Point {
        let [x, y] = [0, 1].map(|k| self.origin[k] + metres[k] * self.metre()[k]);
        [if self.earth.is_some() && x > 180.0 { x - 360.0 } else { x }, y]
    }

    fn network(&self, vertices: &[Point], edges: Vec<[usize; 2]>) -> Network {
        let vertices = vertices.iter().map(|&vertex| self.at(vertex));
        match self.earth {
            Some(earth) => Network::on_earth(earth, vertices, edges).unwrap(),
            None => Network::new(vertices, edges).unwrap(),
        }
    }

    fn field(&self, id: &str, center: Point, reach: Reach, cost: f64) -> Site {
        let site = Site::with_reach(id, self.at(center), reach).unwrap();
        site.with_elevation(0.0).unwrap().with_cost(cost).unwrap()
    }

    /// So many cells each way from the origin, with the height of each post by its column and row from there.
    fn terrain(
        &self,
        cells: i32,
        spacing: f64,
        mut height: impl FnMut([i32; 2]) -> f64,
    ) -> Terrain {
        let posts = (-cells..=cells).flat_map(|y| (-cells..=cells).map(move |x| [x, y]));
        let heights: Vec<f64> = posts.map(&mut height).collect();
        let origin = self.at([-spacing * f64::from(cells); 2]);
        let (spacing, columns) =
            (self.metre().map(|metre| metre * spacing), 2 * cells as usize + 1);
        match self.earth {
            Some(_) => Terrain::on_earth(origin, spacing, columns, heights).unwrap(),
            None => Terrain::new(origin, spacing, columns, heights).unwrap(),
        }
    }

    fn zone(&self, corners: &[Point]) -> Zone {
        Zone::new("zone", [vec![corners.iter().map(|&corner| self.at(corner)).collect()]]).unwrap()
    }

    /// A leg from south to north at the altitude 500, with a cheap field to its east and a dear one to its west.
    fn two_fields(&self) -> Instance {
        let network = self.network(&[[-300.0, -700.0], [-300.0, 700.0]], vec![[0, 1]]);
        let fields = [("east", 700.0, 1.0), ("west", -800.0, 2.0)]
            .map(|(id, x, cost)| self.field(id, [x, 0.0], Reach::ball(3000.0).unwrap(), cost));
        Instance::new(network.with_altitudes([500.0; 2]).unwrap(), fields).unwrap()
    }

    /// The same over ground with posts 10 m apart.
    fn two_fields_over(&self, height: impl FnMut([i32; 2]) -> f64) -> Instance {
        let glide = Glide::new(10.0).unwrap().with_clearance(50.0).unwrap();
        self.two_fields().with_glide_over(glide, self.terrain(100, 10.0, height)).unwrap()
    }
}
