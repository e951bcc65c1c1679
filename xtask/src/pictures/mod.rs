//! Draws `docs/graphs.svg` and `docs/structures.svg`. Each board is checked against linrec's counts.

mod board;

use anyhow::{Result, ensure};
use board::{Board, Figure, Move, has};

use crate::linrec::Linrec;
use crate::process::output_of;
use crate::workspace;

/// Each named graph at width 4, by its steps down and to the right.
const GRAPHS: [(&str, &[[isize; 2]]); 8] = [
    ("grid", &[[1, 0], [0, 1]]),
    ("cylinder", &[[1, 0], [3, 0], [0, 1]]),
    ("complete", &[[1, 0], [2, 0], [3, 0], [0, 1]]),
    ("triangular", &[[1, 0], [0, 1], [1, 1]]),
    ("king", &[[1, 0], [-1, 1], [0, 1], [1, 1]]),
    ("knight", &[[-2, 1], [2, 1], [-1, 2], [1, 2]]),
    ("closed-grid", &[[1, 0], [0, 1]]),
    ("torus", &[[1, 0], [3, 0], [0, 1]]),
];

const STRUCTURES: &str = "hamiltonian-cycles hamiltonian-paths cycles paths two-factors \
    perfect-matchings matchings spanning-trees spanning-forests independent-sets \
    maximal-independent-sets dominating-sets";

/// In pixels: between two vertices, and for each panel.
const SPACING: usize = 34;
const PANEL_WIDTH: usize = 200;
const PANELS_IN_A_ROW: usize = 4;

/// The task `pictures`.
pub fn run() -> Result<()> {
    let linrec = Linrec::build()?;
    let mut graphs = Vec::new();
    for (name, steps) in GRAPHS {
        let board = Board::new(4, 4, matches!(name, "closed-grid" | "torus"), &moves(steps));
        checked_figures(&linrec, &board, "dominating-sets", name)?;
        graphs.push(Panel { title: format!("{name}:4"), board, figure: None });
    }
    let mut structures = Vec::new();
    for name in STRUCTURES.split_whitespace() {
        let board = Board::new(3, 4, false, &moves(GRAPHS[0].1));
        let figures = checked_figures(&linrec, &board, name, "grid")?;
        // One from the middle of the list is neither the emptiest nor the fullest.
        let figure = Some(figures[figures.len() * 2 / 5]);
        structures.push(Panel { title: format!("{name} ({})", figures.len()), board, figure });
    }
    workspace::write(&workspace::path("docs/graphs.svg"), &picture(&graphs))?;
    workspace::write(&workspace::path("docs/structures.svg"), &picture(&structures))
}

fn moves(steps: &[[isize; 2]]) -> Vec<Move> {
    steps.iter().map(|&[down, right]| Move { down, right: right.unsigned_abs() }).collect()
}

fn checked_figures(
    linrec: &Linrec,
    board: &Board,
    structure: &str,
    graph: &str,
) -> Result<Vec<Figure>> {
    let figures = board.figures(structure);
    let name = format!("{structure}:{graph}:{}", board.width);
    let length = board.length.to_string();
    let terms = output_of(&mut linrec.command(["generate", &name, "--count", &length]), 0)?;
    let expected = format!("{length} {}", figures.len());
    ensure!(terms.lines().last() == Some(&expected), "{name} does not end in {expected}");
    Ok(figures)
}

struct Panel {
    title: String,
    board: Board,
    figure: Option<Figure>,
}

fn picture(panels: &[Panel]) -> String {
    let panel_height = SPACING * (panels[0].board.width + 1);
    let width = PANEL_WIDTH * PANELS_IN_A_ROW;
    let height = panel_height * panels.len().div_ceil(PANELS_IN_A_ROW);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='12' text-anchor='middle' stroke-linecap='round'>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    for (place, panel) in panels.iter().enumerate() {
        let left = place % PANELS_IN_A_ROW * PANEL_WIDTH + (PANEL_WIDTH - 3 * SPACING) / 2;
        let top = place / PANELS_IN_A_ROW * panel_height + SPACING + 6;
        svg += &format!("<g transform='translate({left} {top})'>\n{}\n</g>\n", panel.shapes());
    }
    svg + "</svg>\n"
}

impl Panel {
    fn shapes(&self) -> String {
        let Self { title, board, figure } = self;
        let chosen = figure.unwrap_or_default();
        let plain = if figure.is_some() { "stroke='#ccc'" } else { "stroke='#555'" };
        let mut shapes = format!("<text x='{}' y='-20'>{title}</text>", 3 * SPACING / 2);
        for (edge, &ends) in board.edges.iter().enumerate() {
            let style =
                if has(chosen.edges, edge) { "stroke='#1565c0' stroke-width='4'" } else { plain };
            shapes += &format!("<path d='{}' fill='none' {style}/>", self.path(ends));
        }
        for vertex in 0..board.vertices() {
            let [x, y] = self.position(vertex);
            let style = if has(chosen.vertices, vertex) { "r='7' fill='#1565c0'" } else { "r='3'" };
            shapes += &format!("<circle cx='{x}' cy='{y}' {style}/>");
        }
        shapes
    }

    fn position(&self, vertex: usize) -> [usize; 2] {
        [vertex / self.board.width * SPACING, vertex % self.board.width * SPACING]
    }

    /// An edge that would pass through vertices bends around them.
    fn path(&self, ends: [usize; 2]) -> String {
        let [[x, y], [to_x, to_y]] = ends.map(|end| self.position(end).map(|at| at as f64));
        let span = (to_x - x).abs() + (to_y - y).abs();
        let bend = (span - SPACING as f64) * 0.35;
        let middle_x = x.midpoint(to_x) + if x == to_x { bend } else { 0.0 };
        let middle_y = y.midpoint(to_y) + if y == to_y { bend } else { 0.0 };
        format!("M{x} {y}Q{middle_x:.0} {middle_y:.0} {to_x} {to_y}")
    }
}
