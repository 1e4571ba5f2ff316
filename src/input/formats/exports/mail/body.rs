//! Separates what a mail's sender wrote from what it quotes and what programs append.

use super::{Pattern, compile};

/// A line after which nothing is the sender's own.
static END: Pattern = Pattern::new(|| {
    compile(
        r"(?ix)^(?: -- | _{20,} | -----BEGIN\ PGP\ SIGNATURE-----
        | -{2,}\ ?(?: original\ message | forwarded\ (?:message|by\ .*) | next\ part
            | (?:ursprüngliche|weitergeleitete)\ nachricht | message\ (?:d.origine|transféré)
            | mensaje\ (?:original|reenviado) | mensagem\ (?:original|encaminhada)
            | messaggio\ (?:originale|inoltrato) | oorspronkelijk\ bericht
            | (?:исходное|пересылаемое)\ сообщение | 原始邮件 )\ ?-{2,}
        | begin\ forwarded\ message: | (?:sent\ from\ my | get\ outlook\ for | envoyé\ de\ mon
            | enviado\ (?:desde\ mi|do\ meu))\ .{1,30} | von\ meinem\ .{1,30}\ gesendet
        )$",
    )
});
/// The first two lines of the header that Outlook puts above the mail that is answered.
static QUOTED_SENDER: Pattern =
    Pattern::new(|| compile(r"^\*?(?:From|Von|De|Da|Van|От|发件人)\s?[:：]"));
static QUOTED_HEADER: Pattern = Pattern::new(|| {
    compile(
        r"^\*?(?:Sent|Date|To|Gesendet|Datum|Envoyé|Enviad[oa](?: e[lm])?|Inviato|Verzonden|Отправлено|发送时间)\s?[:：]",
    )
});
/// The line before a quotation, which says who wrote it.
static ATTRIBUTION: Pattern = Pattern::new(|| {
    compile(
        r"(?i)(?:wrote|writes|schrieb|a écrit|escribió|escreveu|ha scritto|schreef|skrev|napisał|пишет|писал|写道|@)[^:]{0,80}[:：]$",
    )
});
/// What archives and signing programs put into a text.
static INSERTION: Pattern = Pattern::new(|| {
    compile(
        r"^(?:\[\[alternative HTML .*\]\]|-----BEGIN PGP SIGNED MESSAGE-----|Hash: SHA[0-9]+|\[(?:image|cid):.*\])$",
    )
});

pub fn own_words(body: &str) -> String {
    let lines: Vec<&str> = body.lines().collect();
    let mut own: Vec<&str> = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let trimmed = line.trim();
        let next = lines.get(index + 1).map_or("", |next| next.trim());
        if END.is_match(trimmed)
            || (QUOTED_SENDER.is_match(trimmed) && QUOTED_HEADER.is_match(next))
        {
            break;
        }
        if is_quoted(trimmed) || INSERTION.is_match(trimmed) {
            continue;
        }
        if !introduces_quotation(trimmed, &lines[index + 1..]) {
            own.push(line);
        } else if !has_year(trimmed) && own.last().is_some_and(|previous| has_year(previous)) {
            // The attribution was wrapped, and began on the line before.
            own.pop();
        }
    }
    own.join("\n").trim().into()
}

fn is_quoted(line: &str) -> bool {
    line.trim_start().starts_with('>')
}

fn introduces_quotation(line: &str, following: &[&str]) -> bool {
    let mut filled = following.iter().filter(|line| !line.trim().is_empty());
    line.ends_with([':', '：'])
        && filled.next().is_none_or(|next| is_quoted(next))
        && (ATTRIBUTION.is_match(line) || has_year(line))
}

fn has_year(line: &str) -> bool {
    let mut numbers = line.split(|c: char| !c.is_ascii_digit());
    numbers
        .any(|number| number.len() == 4 && (number.starts_with("19") || number.starts_with("20")))
}

#[test]
fn quotations_and_signatures_are_not_the_senders_words() {
    for (body, own) in [
        (
            "On 3 May 2021, Ann <a@example.org>\nwrote:\n\n> tea?\nYes\n> cake?\nNo\n-- \nBo",
            "Yes\nNo",
        ),
        ("Ja\n\nAm 03.05.21 um 10:00 schrieb Ann:\n> Tee?", "Ja"),
        ("Fine\n\nFrom: Ann\nSent: Monday\nTo: Bo\n\ntea?", "Fine"),
        ("We need:\ntea\nFrom: the shop", "We need:\ntea\nFrom: the shop"),
    ] {
        assert_eq!(own_words(body), own);
    }
}
