//! The words that WhatsApp itself puts into messages, in the main languages.

use super::LEFT_TO_RIGHT_MARK;
use crate::input::formats::exports::{Pattern, compile};

/// A whole first line that stands for something else. A caption may follow it.
static PLACEHOLDER: Pattern = Pattern::new(|| {
    let phrases = [
        // Media that were left out: Android's are in angle brackets in any language.
        "<[^<>]+>|null",
        "(?:image|video|audio|sticker|gif|document|contact card|video (?:note|message)) omitted",
        r"\w+ (?:weggelassen|weggelaten|omitid[oa]|ocultad[oa]|omess[oa]|omise?)",
        // Attached files: the app's own file names in any language, and others in some.
        r"(?:img|vid|ptt|aud|stk|doc)-[0-9]{8}-wa[0-9]+\.\w* \(.+\)",
        r".+\.\w{2,5} \((?:file attached|datei angehängt|archivo adjunto|fichier joint)\)",
        r".+\.\w{2,5} \((?:file allegato|arquivo anexado|bestand bijgevoegd|файл добавлен)\)",
        r".+\.\w{2,5} (?:• .+ )?\x{200e}.+",
        // Deleted messages.
        "this message was deleted|you deleted this message|this message was deleted by admin .+",
        "diese nachricht wurde gelöscht|du hast diese nachricht gelöscht",
        "se eliminó este mensaje|este mensaje fue eliminado|eliminaste este mensaje",
        "ce message a été supprimé|vous avez supprimé ce message",
        "(?:es[st]a )?mensagem (?:foi )?apagada|você apagou es[st]a mensagem",
        "questo messaggio è stato eliminato|hai eliminato questo messaggio",
        "dit bericht is verwijderd|(?:je|u) hebt dit bericht verwijderd",
        "(?:данное|это) сообщение (?:было )?удалено|вы удалили (?:данное|это) сообщение",
        "bu mesaj silindi|bu mesajı sildiniz|(?:ta )?wiadomość została usunięta",
        "pesan ini (?:telah )?dihapus|anda (?:telah )?menghapus pesan ini",
        "تم حذف هذه الرسالة|(?:لقد|أنت) حذفت هذه الرسالة|यह (?:संदेश|मैसेज) (?:हटा|मिटा) दिया गया(?: है| था)?",
        "(?:此|这条)消息已删除|此訊息已刪除|このメッセージは削除されました",
        // Calls.
        "missed (?:group )?(?:voice|video) call|verpasster (?:gruppen-?)?(?:sprach|video)anruf",
        "(?:llamada(?: de voz)?|videollamada) perdida|chamada de (?:voz|vídeo) perdida",
        "appel (?:vocal|vidéo) manqué|(?:chiamata vocale|videochiamata) persa",
        "gemiste (?:spraak|video)oproep|пропущенный (?:аудио|видео)звонок",
        "cevapsız (?:sesli|görüntülü) arama|panggilan (?:suara|video) tak terjawab",
        // Places, and messages that never came.
        r"[\w ]{1,20}: https://maps\.google\.com/\?q=\S+",
        "live location shared|live-standort wird geteilt|ubicación en tiempo real compartida",
        r"waiting for this message(?:\. this may take a while)?|warte auf diese nachricht",
    ];
    compile(&format!(r"(?i)^(?:{})[.。।]?$", phrases.join("|")))
});
/// What is appended to an edited message, and on iPhones to a caption.
static SUFFIX: Pattern = Pattern::new(|| {
    compile(
        r"(?ix)(?: \x{200e}<[^<>]+> | \x{200e}\w+\ (?:omitted|weggelassen|weggelaten|omitid[oa]|absente?)
        | <[^<>]*\s(?:edit|bearbeitet|modifi|bewerkt|изменено|düzenlendi|diedit|edytowan)[^<>]*>
        | <[^<>]*(?:تعديل|已编辑|已編輯|編集)[^<>]*> )\s*$",
    )
});
/// The labels and the votes in a poll.
static POLL: Pattern = Pattern::new(|| {
    compile(
        r"(?m)^\x{200e}?(?:POLL|OPTION|UMFRAGE|ENCUESTA|OPCIÓN|SONDAGE|ENQUETE|OPÇÃO) ?:| \(\x{200e}?[0-9]+ (?:votes?|votos?|Stimmen?)\)$",
    )
});
static ENCRYPTION: Pattern = Pattern::new(|| {
    compile(
        "(?i)end-to-end|ende-zu-ende|extremo a extremo|bout en bout|ponta a ponta|сквозным|uçtan uca",
    )
});

/// The message without the app's words. On iPhones, all that the app writes starts with a mark.
pub fn own_words(message: &str, is_iphone: bool) -> String {
    let message = message.trim();
    if message.contains('\n') && POLL.find(message).is_some_and(|label| label.start() == 0) {
        return POLL.replace_all(message, "").into();
    }
    let (first_line, caption) = message.split_once('\n').unwrap_or((message, ""));
    let is_marked = is_iphone && message.starts_with(LEFT_TO_RIGHT_MARK);
    let first_line = first_line.trim_matches(super::INVISIBLE_MARKS).trim();
    let rest = if is_marked || PLACEHOLDER.is_match(first_line) { caption } else { message };
    SUFFIX.replace(rest, "").into()
}

/// An iPhone gives notices a sender: the group, or the person whom they are about.
pub fn is_notice(sender: &str, message: &str) -> bool {
    message.starts_with(LEFT_TO_RIGHT_MARK)
        && (ENCRYPTION.is_match(message) || (sender.len() > 1 && has_name(message, sender)))
}

fn has_name(message: &str, name: &str) -> bool {
    let is_about = |text: &str| text.strip_prefix(name).is_some_and(|rest| rest.starts_with(' '));
    let visible = message.replace(super::INVISIBLE_MARKS, "");
    is_about(&visible) || visible.trim_end().ends_with(&format!(" {name}"))
}
