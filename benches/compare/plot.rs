//! Both solvers' times as a chart, on a logarithmic axis.

pub struct Point {
    pub name: String,
    pub group: String,
    pub ours: f64,
    pub theirs: f64,
    pub capped: bool,
}

const LEFT: f64 = 160.0;
const DECADE: f64 = 95.0;
const ROW: f64 = 19.0;
const TOP: f64 = 56.0;
/// The axis runs from 10 to the first of these to 10 to the second, in seconds.
const POWERS: [i32; 2] = [-3, 3];
const OURS: &str = "#0b6e99";
const THEIRS: &str = "#c2571a";

pub fn draw(points: &[Point]) -> String {
    let x = |seconds: f64| LEFT + DECADE * (seconds.log10() - f64::from(POWERS[0])).max(0.0);
    let bottom = TOP + ROW * points.len() as f64;
    let width = x(10f64.powi(POWERS[1])) + 40.0;
    let height = bottom + 24.0;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {height}' width='{width}' font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='{LEFT}' y='24' font-size='14'>Time to prove the optimum, one thread: \
         <tspan fill='{OURS}'>● routecover</tspan> <tspan fill='{THEIRS}'>● HiGHS (○ stopped)</tspan></text>\n"
    );
    for power in POWERS[0]..=POWERS[1] {
        let seconds = 10f64.powi(power);
        let label_y = bottom + 10.0;
        let at = x(seconds);
        svg += &format!(
            "<path d='M{at:.0} 40V{:.0}' stroke='#ddd'/><text x='{at:.0}' y='{label_y}' text-anchor='middle'>{seconds} s</text>\n",
            bottom - 6.0
        );
    }
    for (index, point) in points.iter().enumerate() {
        let y = TOP + ROW * index as f64;
        let from = x(point.ours);
        let to = x(point.theirs);
        let name = point.name.replace('&', "&amp;").replace('<', "&lt;");
        let fill = if point.capped { "white" } else { THEIRS };
        svg += &format!(
            "<text x='{}' y='{}' text-anchor='end'>{name}</text><path d='M{from:.1} {y}H{to:.1}' stroke='#999'/>\
             <circle cx='{from:.1}' cy='{y}' r='4.5' fill='{OURS}'/><circle cx='{to:.1}' cy='{y}' r='4.5' fill='{fill}' stroke='{THEIRS}'/>\n",
            LEFT - 12.0,
            y + 4.0,
        );
    }
    svg + "</svg>\n"
}
