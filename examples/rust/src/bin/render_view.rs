//! Draws a 640 x 400 view of either game around a place, and saves it as a PNG.

use std::process::ExitCode;
use ultimadata::{crc32, Game, Map, PixelFormat, Result, Surface, View};

const WIDTH: i32 = 640;
const HEIGHT: i32 = 400;

/// Gives the checksum of the pixels.
fn render(folder: &str, world_x: i32, world_y: i32, png: &str) -> Result<u32> {
    let game = Game::open(folder)?;
    let mut view = View::new(&Map::open(&game, None, None)?)?;
    let (x, y) = game.world_to_screen(world_x, world_y, 0)?;

    let mut pixels = vec![0; (WIDTH * HEIGHT * 4) as usize];
    let mut surface = Surface::new(&mut pixels, WIDTH, HEIGHT, PixelFormat::Rgba)?;
    view.draw(&mut surface, x - WIDTH / 2, y - HEIGHT / 2)?;
    surface.save_png(png, None)?;
    Ok(crc32(&pixels))
}

fn run(arguments: &[String]) -> Option<Result<u32>> {
    match arguments {
        [_, game, x, y, png] => Some(render(game, x.parse().ok()?, y.parse().ok()?, png)),
        _ => None,
    }
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().map(|word| word.into_string().ok());
    match arguments
        .collect::<Option<Vec<_>>>()
        .and_then(|it| run(&it))
    {
        Some(Ok(checksum)) => {
            println!("{checksum:08x}");
            ExitCode::SUCCESS
        }
        Some(Err(error)) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        None => {
            eprintln!("usage: render_view GAME X Y OUT.png");
            ExitCode::from(2)
        }
    }
}
