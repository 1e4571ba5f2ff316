//! Tells the Chinese, Japanese and Korean code pages apart in a text of a few words.
//!
//! The same bytes are valid in several of them. In the right one most characters are everyday ones,
//! and in a wrong one few are.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};

use crate::util::Set;

const CODE_PAGES: [&Encoding; 5] = [GBK, BIG5, EUC_KR, SHIFT_JIS, EUC_JP];
/// With more distinct characters than this, the general detector is reliable.
const MAX_CHARACTERS: usize = 60;

// Each is the logarithm of how much likelier such a character is in the right code page than in a
// wrong one.
const EVERYDAY_SCORE: f64 = 1.3;
const ORDINARY_SCORE: f64 = -1.0;
const RARE_SCORE: f64 = -3.0;
/// A reading that leads by this much, which is odds of some 30 to 1, needs no warning.
const SURE_LEAD: f64 = 3.5;

const EVERYDAY_HAN: &str = "\
    的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过\
    发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本\
    前开但因只从想实日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很\
    最重并物手应战向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代内信表化老给世位次度\
    门任常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气题活尔更别打女变四神总何电\
    数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马\
    科司五基眼书非则听白却界达光放强即像难且权思王象完设式色路记南品住告类求据程北边死张该交规万\
    取拉格望觉术领共确传师观清今切院让识候带导争运笑飞风步改收根干造言联持组每济车亲极林服快办议\
    往元英士证近失转夫令准布始怎呢存未远叫台单影具罗字爱击流备兵连调深商算质团集百需价花党华城石\
    级整府离况亚请技际约示复病息究线似官火断精满支视消越器容照须九增研写称企八功吗包片史委乎查轻\
    易早曾除农找装广显吧阿李标谈吃图念六引历首医局突专费号尽另周较注语仅考落青随选列武红响虽推势\
    参希古众构房半节土投某案黑维革划敌致陈律足态护七兴派孩验责营星够章音跟志底站严巴例防族供效续\
    施留讲型料终答紧黄绝奇察母京段依批群项故按河米围江织害双境客纪采举杀攻父苏密低朝友诉止细愿千\
    值仍男钱破网热助倒育属坐帝限船脸职速刻乐否刚威毛状率甚独球般普怕弹校苦创假久错承印晚兰试股拿\
    脑预谁益阳若哪微尼继送急血惊伤素药适波夜省初喜卫源食险待述陆习置居劳财环排福纳欢雷警获模充负\
    云停木游龙树疑层冷洲冲射略范竟句室异激汉村哈策演简卡罪判担州静退既衣您宗积余痛检差富灵协角占\
    配征修皮挥胜降阶审沉坚善妈刘读啊超免压银买皇养伊怀执副乱抗犯追帮宣佛岁航优怪香著田铁控税左右\
    份穿艺背阵草脚概恶块顿敢守酒岛托央户烈洋哥索胡款靠评版宝座释景顾弟登货互付伯慢欧换闻危忙核暗\
    姐介坏讨丽良序升监临亮露永呼味野架域沙掉括舰鱼杂误湾吉减编楚肯测败屋跑梦散温困剑渐封救贵枪缺\
    楼县尚毫移娘朋画班智亦耳恩短掌恐遗固席松秘谢雨港店票茶饭馆午這個們來為國說時會對於過發後裡種\
    經麼學現當沒動還進樣開從實軍無與長機關點業將兩間問並應戰頭體見產話內給門兒東聲員論處義幾認條\
    氣題爾別變總電數報結務場計資許統區隊決馬書則聽卻達強難權設記類據邊張該規萬覺術領確傳師觀讓識\
    帶導爭運飛風聯組濟車親極辦議證轉準遠單羅愛擊備連調質團價黨華級離況亞請際約復線斷滿視須寫稱嗎\
    輕農裝廣顯標談圖歷醫專費號盡週較語僅隨選紅響雖勢參眾構節維劃敵陳態護興驗責營夠嚴續講終緊黃絕\
    項圍織雙紀舉殺蘇訴細願錢網熱屬臉職樂剛狀獨彈創錯蘭試腦預誰陽繼驚傷藥適衛險陸習勞財環納歡獲負\
    雲遊龍樹層衝範異漢簡擔靜積餘檢靈協勝階審堅媽劉讀壓銀買養懷執亂幫歲優鐵稅藝陣腳惡塊島戶評寶釋\
    顧貨歐換聞壞討麗監臨魚雜誤灣減編測敗夢溫貴樓縣畫謝飯館臺駅県円様私気込済届払働売読広図楽帰歩\
    乗験経続絵転軽鉄戦対応関発実変町阪曜";
const EVERYDAY_HANGUL: &str = "\
    이다는의에을를가하고지서한로기사은도리자대어나인시수아정일으있들해부그적전상보구스제게주라것\
    만과장성요소국원여었습니신동우경면내마비문화모연위공무했계오세조생개러관학중유방미회거선치실\
    할트용야없드물행때업진금발되말분저간결데산통바안명터재식음입교와영현운체민점된까감년려단않각\
    작히당반더예겠았같람심알속호차많매크노타르번두건월합파프불본포설출력법천울후잘못남강역집날늘\
    씨좋녕네죠버맛커피친랑책길눈밤침녁배편철항착늦새열박김최님품질송격족맙축복돈병약객광청북충평\
    택근처너빠른급판글댓";

pub struct Choice {
    pub encoding: &'static Encoding,
    /// Another encoding that may be the right one.
    pub rival: Option<&'static Encoding>,
}

struct Reading {
    encoding: &'static Encoding,
    score: f64,
    /// Whether it is East Asian text without a rare character.
    is_plausible: bool,
}

/// `guess` is the general detector's, and `evidence` the file's words that are not ASCII.
pub fn choose(evidence: &[u8], guess: &'static Encoding) -> Choice {
    let mut readings: Vec<Reading> =
        CODE_PAGES.into_iter().filter_map(|encoding| read(evidence, encoding)).collect();
    if !readings.iter().any(|reading| reading.encoding == guess) {
        if CODE_PAGES.contains(&guess) {
            return Choice { encoding: guess, rival: None };
        }
        // Nothing is known here of other scripts.
        readings.push(Reading { encoding: guess, score: 0.0, is_plausible: false });
    }
    // The guess wins a tie.
    readings.sort_by_key(|reading| reading.encoding != guess);
    readings.sort_by(|a, b| b.score.total_cmp(&a.score));
    let best = &readings[0];
    // One or two characters can be everyday ones by chance, so a lead alone is not enough.
    let rival = readings[1..].iter().find(|other| {
        best.score - other.score < SURE_LEAD || (best.score < SURE_LEAD && other.is_plausible)
    });
    Choice { encoding: best.encoding, rival: rival.map(|rival| rival.encoding) }
}

/// None if the text is long, or cannot be East Asian text in this encoding.
fn read(evidence: &[u8], encoding: &'static Encoding) -> Option<Reading> {
    let (text, _) = encoding.decode_without_bom_handling(evidence);
    // The evidence may end in the middle of a character.
    let text = text.strip_suffix(char::REPLACEMENT_CHARACTER).unwrap_or(&text);
    let characters: Set<char> = text.chars().filter(|c| !c.is_ascii()).collect();
    if !(1..=MAX_CHARACTERS).contains(&characters.len())
        || characters.contains(&char::REPLACEMENT_CHARACTER)
        || looks_like_accents(text)
    {
        return None;
    }
    // Sorted, so that the sum does not depend on the set's order.
    let mut scores: Vec<f64> = characters.into_iter().map(|c| score(c, encoding)).collect();
    scores.sort_by(f64::total_cmp);
    Some(Reading { encoding, score: scores.iter().sum(), is_plausible: scores[0] > RARE_SCORE })
}

/// Accents that are read as two-byte characters lie within Latin words.
fn looks_like_accents(text: &str) -> bool {
    let characters: Vec<char> = format!(" {text} ").chars().collect();
    let mut count = 0;
    let mut in_latin_words = 0;
    for [before, _, after] in characters.array_windows().filter(|[_, c, _]| !c.is_ascii()) {
        count += 1;
        in_latin_words += usize::from(before.is_ascii_alphabetic() || after.is_ascii_alphabetic());
    }
    2 * in_latin_words > count
}

fn score(character: char, encoding: &'static Encoding) -> f64 {
    let is_japanese = encoding == SHIFT_JIS || encoding == EUC_JP;
    let is_everyday = match character {
        // Punctuation.
        '\u{2010}'..='\u{2026}' | '\u{3000}'..='\u{3011}' | '\u{ff01}'..='\u{ff5e}' => return 0.0,
        '\u{3041}'..='\u{30fc}' => is_japanese,
        _ if encoding == EUC_KR => EVERYDAY_HANGUL.contains(character),
        _ => EVERYDAY_HAN.contains(character) && is_in_first_level(character, encoding),
    };
    if is_everyday {
        EVERYDAY_SCORE
    } else if is_in_first_level(character, encoding) {
        ORDINARY_SCORE
    } else {
        RARE_SCORE
    }
}

/// Each code page has one block for the few thousand characters in ordinary use.
fn is_in_first_level(character: char, encoding: &'static Encoding) -> bool {
    let text = character.to_string();
    let &[lead, trail] = &*encoding.encode(&text).0 else { return false };
    if encoding == BIG5 {
        return (0xa440..=0xc67e).contains(&u16::from_be_bytes([lead, trail]));
    }
    if encoding == SHIFT_JIS {
        return (0x889f..=0x9872).contains(&u16::from_be_bytes([lead, trail]));
    }
    let last_lead = if encoding == GBK {
        0xd7
    } else if encoding == EUC_KR {
        0xc8
    } else {
        0xcf
    };
    (0xb0..=last_lead).contains(&lead) && trail >= 0xa1
}
