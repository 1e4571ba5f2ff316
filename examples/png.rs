//! Draws two synthetic streams from typed columns, and writes `orders.png`.

use std::error::Error;

use twinriver::{Columns, Data, Picture, bridges};

fn main() -> Result<(), Box<dyn Error>> {
    let mut orders = Vec::new();
    for (month, warmth) in (1..=12).zip([1, 1, 2, 4, 6, 8, 9, 9, 6, 4, 2, 1]) {
        for (drink, beach, station) in [
            ("lemonade", 9 * warmth, 2 * warmth),
            ("tea", 20 - warmth, 60 - 4 * warmth),
            ("coffee", 25, 70),
        ] {
            orders.push(Order { month, shop: "Beach", drink, cups: beach });
            orders.push(Order { month, shop: "Station", drink, cups: station });
        }
    }
    let columns = Columns::new()
        .text("month", orders.iter().map(|order| format!("2025-{:02}-01", order.month)))
        .text("shop", orders.iter().map(|order| order.shop))
        .text("drink", orders.iter().map(|order| order.drink))
        .integers("cups", orders.iter().map(|order| order.cups));
    let options = bridges::Options::new()
        .stream("shop")
        .items(&["drink"])
        .weight("cups")
        .title("Synthetic orders");
    let picture = Picture::builder(Data::columns("orders", columns)).view(options).open()?;
    for warning in picture.warnings() {
        eprintln!("{warning}");
    }
    Ok(std::fs::write("orders.png", picture.png()?)?)
}

struct Order {
    month: u8,
    shop: &'static str,
    drink: &'static str,
    cups: i64,
}
