//! Times that only a whole column, or several columns, can settle.

use super::*;
use crate::input::TableBuilder;

/// The first column's times. Rows are separated by spaces, and cells by commas.
fn times_of(rows: &str, format: Option<&str>) -> Result<String, Error> {
    let mut rows = rows.split(' ').map(|row| row.split(','));
    let mut builder = TableBuilder::with_columns(rows.next().unwrap());
    for (row, line) in rows.zip(2..) {
        builder.push(line, row);
    }
    let table = builder.into_table("test");
    let options = TimeOptions { format: format.map(String::from), ..TimeOptions::default() };
    let column = table.columns().next().unwrap();
    let Times { axis, by_row } = read(&table, column, &options, &mut Diagnostics::default())?;
    let write = |time| if time == MISSING { "-".into() } else { axis.format_short(time) };
    Ok(by_row.into_iter().map(write).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_column_settles_periods_and_dates_in_digits() {
    for (rows, expected) in [
        ("date 090313 090314", "2009-03-13 2009-03-14"),
        ("date 300399 10499", "1999-03-30 1999-04-01"),
        ("date 28092016 01102016", "2016-09-28 2016-10-01"),
        ("date 200903 200904", "2009-03-01 2009-04-01"),
        ("frame 090313 090314", "90313 90314"),
        ("season 2010/11 2011/12", "2010-01-01 2011-01-01"),
        ("month 2010/11 2010/12", "2010-11-01 2010-12-01"),
        ("month Nov-19 Dec-19 Jan-20", "2019-11-01 2019-12-01 2020-01-01"),
        ("month Dec-99 Jan-00 Feb-00", "1999-12-01 2000-01-01 2000-02-01"),
    ] {
        assert_eq!(times_of(rows, None).unwrap(), expected, "{rows}");
    }
}

#[test]
fn what_a_column_leaves_open_is_asked() {
    assert!(matches!(times_of("date 090310", None), Err(Error::YearFirstOrLast { .. })));
    assert_eq!(times_of("date 090310", Some("dmy")).unwrap(), "2010-03-09");
    assert!(matches!(times_of("day Jan-30 Jan-31 Feb-01", None), Err(Error::NoYear { .. })));
}

#[test]
fn parts_in_other_columns_complete_a_time() {
    for (rows, expected) in [
        ("date,time 20090313,31530 20090313,131530 20090313,131531", "2009-03-13T03:15:30Z"),
        ("date,time 200903,101500 200904,101500", "2020-09-03T10:15:00Z"),
        ("date,hour 2009-03-13,24 2009-03-14,1", "2009-03-14 2009-03-14T01:00:00Z"),
        ("year,month,day,hour 2020,2,29,7 2021,2,29,7", "2020-02-29T07:00:00Z -"),
        ("Jahr,Monat 2020,März 2020,Mai", "2020-03-01 2020-05-01"),
        ("iyear,imonth,iday 2020,3,4", "2020-03-04"),
        ("sale_year,birth_month,sale_month 2020,3,4", "2020-04-01"),
        ("year,quarter 2020,Q3", "2020-07-01"),
        ("year,month,day_of_week 2020,3,4", "2020-03-01"),
        ("year,day 2020,4", "2020-01-01"),
    ] {
        let times = times_of(rows, (!rows.starts_with("date")).then_some("parts")).unwrap();
        assert!(times.starts_with(expected), "{rows}: {times}");
    }
    assert_eq!(times_of("year,month 2020,3", None).unwrap(), "2020-01-01");
}
