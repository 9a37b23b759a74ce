//! Tests of the Rust crate. run.sh puts them into a copy of it.

use std::path::PathBuf;
use std::process::Command;
use std::{env, thread};
use ultimadata::*;

fn sample(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("UD_SAMPLE").unwrap()).join(name)
}

/// The rows that the installed command prints.
fn command(verb: &str, name: &str) -> Vec<Vec<String>> {
    let program = PathBuf::from(env::var_os("UD_PREFIX").unwrap()).join("bin/ultimadata");
    let output = Command::new(program).arg(verb).arg(sample(name)).output();
    let text = String::from_utf8(output.unwrap().stdout).unwrap();
    let cells = |row: &str| row.split('\t').map(String::from).collect();
    text.lines().skip(1).map(cells).collect()
}

/// A Flex of three records, of which the second lies past the end.
fn damaged_flex() -> Vec<u8> {
    let mut bytes = vec![0; 80];
    let words = [0xFFFF1A00u32, 3, 0xCC].into_iter().chain([0; 9]);
    bytes.extend(
        words
            .chain([152, 3, 9999, 3, 155, 5])
            .flat_map(u32::to_le_bytes),
    );
    bytes.extend(b"onethree");
    bytes
}

fn draw(view: &mut View, x: i32, y: i32) -> Result<Vec<u8>> {
    let mut pixels = vec![0; 200 * 200 * 4];
    view.draw(
        &mut Surface::new(&mut pixels, 200, 200, PixelFormat::Rgba)?,
        x,
        y,
    )?;
    Ok(pixels)
}

#[test]
fn a_walk_goes_on_after_a_bad_entry() -> Result<()> {
    let archive = Archive::open(&File::from_bytes("bad.flx", damaged_flex())?)?;
    let entries: Vec<_> = archive.entries()?.collect();
    let sizes: Vec<_> = entries
        .iter()
        .map(|it| it.as_ref().map(|it| it.size).ok())
        .collect();
    assert_eq!(sizes, [Some(3), None, Some(5)]);
    let error = entries[1].as_ref().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Damaged);
    assert!(error.to_string().contains("bad.flx"));

    let entry = archive.open_entry(2)?;
    drop(archive);
    assert_eq!(entry.read()?, b"three");
    Ok(())
}

#[test]
fn mistakes_are_errors() {
    assert_eq!(
        Game::open(sample("absent")).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(Game::open("a\0b").unwrap_err().kind(), ErrorKind::Argument);
    for (width, height) in [(2, 3), (-2, -2), (i32::MAX, i32::MAX)] {
        assert!(Surface::new(&mut [0; 16], width, height, PixelFormat::Rgba).is_err());
    }
}

#[test]
fn frames_are_those_that_the_command_decodes() -> Result<()> {
    let name = "ultima8/STATIC/U8FONTS.FLX";
    let frames = ShapeSet::open(&File::open(sample(name))?)?.frames()?;
    let (frames, rows) = (frames.collect::<Result<Vec<_>>>()?, command("frames", name));
    assert!(rows.len() > 50 && rows.len() == frames.len());
    for ((_, number, frame), row) in frames.iter().zip(rows) {
        assert_eq!(number.to_string(), row[1]);
        assert_eq!(format!("{:08x}", crc32(&frame.decode()?)), row[7]);
    }
    Ok(())
}

#[test]
fn a_frame_is_drawn_in_its_palette() -> Result<()> {
    let game = Game::open(sample("ultima7"))?;
    let frame = ShapeSet::of_game(&game, sys::UD_ART_GUMPS)?.frame(0, 0)?;
    let (palette, mut pixel) = (Palette::of_game(&game, 0)?, [0; 4]);
    frame.draw(
        &mut Surface::new(&mut pixel, 1, 1, PixelFormat::Bgra)?,
        0,
        0,
        Some(&palette),
    )?;
    let [red, green, blue] = palette.colours()[usize::from(frame.decode()?[0])];
    assert_eq!(pixel, [blue, green, red, 255]);
    Ok(())
}

#[test]
fn objects_and_people() -> Result<()> {
    for name in ["ultima7", "ultima8"] {
        let game = Game::open(sample(name))?;
        let save = Save::start(&game)?;
        let map = Map::open(&game, Some(&save), None)?;
        let objects = map.objects()?.collect::<Result<Vec<_>>>()?;
        assert_eq!(objects.len(), command("objects", name).len());
        let coins = objects.iter().find(|it| it.quantity == 99).unwrap();
        assert_eq!(game.shape_name(coins.shape)?.to_lowercase(), "coin");
        assert!(coins.parent.is_some() && coins.npc.is_none());

        let avatar = save.npcs()?.next().unwrap()?;
        let (x, y) = game.world_to_screen(avatar.place.0, avatar.place.1, avatar.place.2)?;
        let mut view = View::new(&map)?;
        let picked = view.pick(x - 3, y - 12)?.and_then(|it| it.npc);
        assert_eq!((avatar.name.as_str(), picked), ("Avatar", Some(avatar.id)));
        assert_eq!(view.pick(0, 0)?, None);
    }
    Ok(())
}

#[test]
fn threads_share_a_map_and_a_view_outlives_all() -> Result<()> {
    let game = Game::open(sample("ultima7"))?;
    let map = Map::open(&game, None, None)?;
    let (x, y) = game.world_to_screen(1076, 1050, 0)?;
    let mut view = thread::scope(|scope| scope.spawn(|| View::new(&map)).join().unwrap())?;
    let day = draw(&mut view, x, y)?;

    let palette = Palette::of_game(&game, 2)?;
    view.set_options(ViewOptions {
        palette: Some(&palette),
        ..Default::default()
    })?;
    drop((game, map, palette));
    assert_ne!(draw(&mut view, x, y)?, day);
    view.set_options(ViewOptions {
        cut_z: Some(5),
        ..Default::default()
    })?;
    assert_ne!(draw(&mut view, x, y)?, day);
    view.set_options(ViewOptions::default())?;
    assert_eq!(draw(&mut view, x, y)?, day);
    Ok(())
}
