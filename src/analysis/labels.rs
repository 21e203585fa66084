//! What a recording's file and folder names say about it: its note, its dynamic and its take.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Labels {
    /// The key of a note name, with C4 as 60. Libraries disagree on which octave that is.
    pub note: Option<i32>,
    /// The numbers in the file's name that belong to no other label. One of them may be a key.
    pub numbers: Vec<i32>,
    pub dynamic: Option<Dynamic>,
    /// The number of a round robin.
    pub take: Option<i32>,
    pub is_release: bool,
    /// The words that belong to no label, in lower case, such as a drum or an articulation.
    pub words: Vec<String>,
    /// The path without its dynamic, take and release labels: the same for all takes of one drum.
    pub stem: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dynamic {
    /// A place on the scale from `pppp` (0) to `ffff` (9).
    Marked(i32),
    /// As in `v3`.
    Numbered(i32),
}

const MARKS: [&[&str]; 10] = [
    &["pppp"],
    &["ppp", "softest"],
    &["pp", "pianissimo", "softer", "ghost"],
    &["p", "soft", "quiet", "gentle", "light"],
    &["mp"],
    &["mf", "m", "med", "medium"],
    &["f", "forte", "hard", "loud", "heavy"],
    &["ff", "fortissimo", "harder", "louder"],
    &["fff", "hardest", "loudest"],
    &["ffff"],
];
const LAYER_WORDS: [&str; 8] = ["v", "vl", "vel", "velo", "velocity", "dyn", "layer", "lvl"];
const TAKE_WORDS: [&str; 8] = ["rr", "r", "take", "tk", "seq", "alt", "var", "robin"];
const RELEASE_WORDS: [&str; 6] = ["rel", "rls", "release", "releases", "keyoff", "noteoff"];

/// A run of letters, in lower case, or of digits.
struct Token {
    text: String,
    /// What lies between it and the token before.
    separator: String,
    is_capital: bool,
}

impl Labels {
    /// `path` has `/` or `\` between folders. A file's name outranks its folder's.
    pub fn of(path: &str) -> Self {
        let is_extension =
            |it: &str| it.len() <= 4 && it.starts_with(|first: char| first.is_ascii_alphabetic());
        let parts = path.rsplit_once('.').filter(|it| is_extension(it.1));
        let mut labels = Self::default();
        for (depth, name) in parts
            .map_or(path, |it| it.0)
            .rsplit(['/', '\\'])
            .enumerate()
        {
            labels.read(&tokens(name), depth == 0);
        }
        labels
    }

    fn read(&mut self, tokens: &[Token], is_file: bool) {
        // In `f1_C4` the capital is the note, and `f1` is a first take played forte.
        let notes = (0..tokens.len()).filter_map(|at| Some((at, note(&tokens[at..])?)));
        let note = notes.min_by_key(|&(at, _)| !tokens[at].is_capital);
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (word, next) = (token.text.as_str(), tokens.get(at + 1));
            let number = next.and_then(|it| it.text.parse::<i32>().ok());
            let mark = MARKS.iter().position(|it| it.contains(&word));
            let low_to_high =
                next.and_then(|it| ["l", "m", "h"].iter().position(|&n| n == it.text));
            let is_joined = next.is_some_and(|it| it.separator.is_empty());
            let has_number = number.is_some() && (is_joined || word.len() > 1);
            at += if let Some((_, key)) = note.filter(|it| it.0 == at) {
                self.note.get_or_insert(key);
                self.stem += &format!("note {key} ");
                2
            } else if LAYER_WORDS.contains(&word) && has_number {
                self.dynamic = self.dynamic.or(number.map(Dynamic::Numbered));
                2
            } else if let Some(level) = low_to_high.filter(|_| word == "v" && is_joined) {
                (self.dynamic).get_or_insert(Dynamic::Marked([3, 5, 6][level]));
                2
            } else if TAKE_WORDS.contains(&word) && has_number {
                self.take = self.take.or(number);
                2
            } else if let Some(mark) = mark {
                self.dynamic.get_or_insert(Dynamic::Marked(mark as i32));
                // `mf2` is a second take.
                self.take = self.take.or(number.filter(|_| is_joined));
                1 + usize::from(is_joined && number.is_some())
            } else {
                self.read_word(word, is_file);
                1
            };
        }
    }

    fn read_word(&mut self, word: &str, is_file: bool) {
        if ["again", "alt"].contains(&word) {
            self.take.get_or_insert(2);
        } else if RELEASE_WORDS.contains(&word) {
            self.is_release = true;
        } else {
            self.stem += &format!("{word} ");
            match word.parse() {
                Ok(number) => self.numbers.extend(is_file.then_some::<i32>(number)),
                Err(_) => self.words.push(word.to_owned()),
            }
        }
    }
}

/// The key, if the tokens begin with a note and its octave: `C4`, `f#3`, `Bb2`, `Fs3`, `A-1`.
fn note(tokens: &[Token]) -> Option<i32> {
    let [name, octave, ..] = tokens else {
        return None;
    };
    let mut letters = name.text.chars();
    let step = "c d ef g a b".find(letters.next()?)? as i32;
    let accidental = match letters.as_str() {
        "" => 0,
        "#" | "♯" | "s" => 1,
        "b" | "♭" => -1,
        _ => return None,
    };
    let number: i32 = octave
        .text
        .parse()
        .ok()
        .filter(|_| octave.text.len() == 1)?;
    let octave = match octave.separator.as_str() {
        "" => number,
        // Only a piano's lowest A and B lie there, and `f-1` is a dynamic and a number.
        "-" if number == 1 && step >= 9 => -1,
        _ => return None,
    };
    Some(12 * (octave + 1) + step + accidental)
}

/// Splits at punctuation, between letters and digits, and before a capital as in `KickHard`.
fn tokens(name: &str) -> Vec<Token> {
    let (mut tokens, mut separator, mut last) = (Vec::<Token>::new(), String::new(), ' ');
    for character in name.chars() {
        if !character.is_alphanumeric() && !"#♯♭".contains(character) {
            separator.push(character);
            continue;
        }
        let continues = separator.is_empty()
            && character.is_ascii_digit() == last.is_ascii_digit()
            && !(last.is_lowercase() && character.is_uppercase());
        match tokens.last_mut().filter(|_| continues) {
            Some(token) => token.text.extend(character.to_lowercase()),
            None => tokens.push(Token {
                text: character.to_lowercase().collect(),
                separator: std::mem::take(&mut separator),
                is_capital: character.is_uppercase(),
            }),
        }
        last = character;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::Dynamic::{Marked, Numbered};
    use super::*;

    #[test]
    fn names_as_libraries_write_them_give_their_note_dynamic_and_take() {
        for (path, note, dynamic, take) in [
            ("Mf A#4.flac", Some(70), Some(Marked(5)), None),
            ("FF B-1.flac", Some(11), Some(Marked(7)), None),
            ("42-mf-again.flac", None, Some(Marked(5)), Some(2)),
            ("42-f-1.wav", None, Some(Marked(6)), None),
            ("ab4f.flac", Some(68), Some(Marked(6)), None),
            ("D#4vL.flac", Some(63), Some(Marked(3)), None),
            ("C4v12.wav", Some(60), Some(Numbered(12)), None),
            ("gb2_p_rr2_dnm.wav", Some(42), Some(Marked(3)), Some(2)),
            ("Harp_f1_C4.wav", Some(60), Some(Marked(6)), Some(1)),
            (
                "Marimba_Fs3_vl2_RR3.wav",
                Some(54),
                Some(Numbered(2)),
                Some(3),
            ),
            ("SnareHard take 2.aif", None, Some(Marked(6)), Some(2)),
            ("hard kit/soft/E2.mp3", Some(40), Some(Marked(3)), None),
            (
                "Layer 3\\rr1\\piano.C2.wav",
                Some(36),
                Some(Numbered(3)),
                Some(1),
            ),
            ("Ölfass 808.m4a", None, None, None),
        ] {
            let labels = Labels::of(path);
            let found = (labels.note, labels.dynamic, labels.take);
            assert_eq!(found, (note, dynamic, take), "{path}");
        }
    }

    #[test]
    fn takes_of_one_drum_share_a_stem_and_other_drums_do_not() {
        let stem = |path| Labels::of(path).stem;
        assert_eq!(stem("tom 1/v1_rr1.wav"), stem("Tom 1/v4_rr2.wav"));
        assert_ne!(stem("tom 1/v1_rr1.wav"), stem("tom 2/v1_rr1.wav"));
        assert!(Labels::of("Releases/C4.wav").is_release);
    }
}
