//! Alerts are plain text by the specification, but some feeds send HTML.

const BLOCKS: &str = "address article blockquote br dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p section table td th tr ul";
const INLINE: &str = "a abbr b big body center code em font head html i img mark nobr small span strike strong sub sup svg tbody thead time u";
const UNSEEN: [&str; 2] = ["script", "style"];
/// The names of U+00A0 to U+00FF.
const LATIN: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 \
    acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil \
    Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc \
    Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
const OTHERS: (&str, &str) = (
    "amp lt gt quot apos ndash mdash lsquo rsquo ldquo rdquo bdquo bull hellip euro rarr",
    "&<>\"'–—‘’“”„•…€→",
);

/// Only HTML's own tags go, since `<7>` is a train in New York.
pub(super) fn plain_text(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(['<', '&']) {
        plain.push_str(&rest[..start]);
        rest = &rest[start..];
        let (letter, length) =
            tag(rest).or_else(|| entity(rest)).unwrap_or((rest.chars().next(), 1));
        plain.extend(letter);
        rest = &rest[length..];
    }
    plain.push_str(rest);
    let lines = plain.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// What the markup at the start of a text stands for, and its length.
fn tag(text: &str) -> Option<(Option<char>, usize)> {
    if text.starts_with("<!--") {
        return Some((None, text.find("-->").map_or(text.len(), |end| end + 3)));
    }
    let inside = text.strip_prefix('<')?.trim_start_matches('/');
    let name = inside.split([' ', '\n', '/', '>']).next()?.to_ascii_lowercase();
    let is_among = |names: &str| names.split(' ').any(|it| it == name);
    if UNSEEN.contains(&&*name) {
        let close = text.to_ascii_lowercase().find(&format!("</{name}>"));
        return Some((None, close.map_or(text.len(), |start| start + name.len() + 3)));
    }
    let is_known = is_among(BLOCKS) || is_among(INLINE);
    Some((is_among(BLOCKS).then_some('\n'), is_known.then(|| tag_length(text))??))
}

/// A `>` in an attribute's quotes does not end it, unless they are never closed.
fn tag_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let is_end = |letter| {
        match (quote, letter) {
            (None, '"' | '\'') => quote = Some(letter),
            _ => quote = quote.filter(|&it| it != letter),
        }
        quote.is_none() && letter == '>'
    };
    Some(text.find(is_end).or_else(|| text.find('>'))? + 1)
}

fn entity(text: &str) -> Option<(Option<char>, usize)> {
    let name = text.strip_prefix('&')?.split_once(';')?.0;
    let position = |names: &str| names.split(' ').position(|it| it == name);
    let letter = match name.strip_prefix('#') {
        Some(number) => char::from_u32(
            number
                .strip_prefix(['x', 'X'])
                .map_or(number.parse(), |hex| u32::from_str_radix(hex, 16))
                .ok()?,
        ),
        None => position(LATIN).map_or_else(
            || OTHERS.1.chars().nth(position(OTHERS.0)?),
            |it| char::from_u32(0xa0 + it as u32),
        ),
    };
    Some((Some(letter?), name.len() + 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_text_that_looks_like_it_stays() {
        for (sent, shown) in [
            (
                "<p>Stop moved.<br/>Use Mill&nbsp;Lane &amp; Oak&#x20;Road.</p>",
                "Stop moved.\nUse Mill Lane & Oak Road.",
            ),
            ("<style>b{}</style><B>Stra&szlig;e</B><!-- x --> &yuml;&rarr;&#8364;", "Straße ÿ→€"),
            ("<a title='A > B' href=\"x\">Map</a> <i it's>here</i>", "Map here"),
            ("The <7> is < 5 min late & full; &lt;b&gt;", "The <7> is < 5 min late & full; <b>"),
        ] {
            assert_eq!(plain_text(sent), shown);
        }
    }
}
