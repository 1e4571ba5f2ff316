//! Draws two synthetic streams from memory, and writes `orders.png`.

use std::error::Error;
use std::fmt::Write;

fn main() -> Result<(), Box<dyn Error>> {
    let mut orders = String::from("day,shop,drink,cups\n");
    for (month, warmth) in (1..=12).zip([1, 1, 2, 4, 6, 8, 9, 9, 6, 4, 2, 1]) {
        for (drink, beach, station) in [
            ("lemonade", 9 * warmth, 2 * warmth),
            ("tea", 20 - warmth, 60 - 4 * warmth),
            ("coffee", 25, 70),
        ] {
            writeln!(orders, "2025-{month:02}-01,Beach,{drink},{beach}")?;
            writeln!(orders, "2025-{month:02}-01,Station,{drink},{station}")?;
        }
    }
    let options = [
        "bridges",
        "--stream",
        "shop",
        "--items",
        "drink",
        "--weight",
        "cups",
        "--title",
        "Synthetic orders",
    ];
    let picture = twinriver::Picture::new(orders, &options)?;
    picture.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    Ok(std::fs::write("orders.png", picture.png()?)?)
}
