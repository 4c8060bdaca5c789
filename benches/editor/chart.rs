//! The chart in docs/performance.md.

/// An SVG of one bar for each name and its seconds, shortest first.
pub fn bars(title: &str, mut bars: Vec<(&str, f64)>) -> String {
    bars.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (height, longest) = (52 + 28 * bars.len(), bars.last().map_or(1.0, |bar| bar.1));
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="640" height="{height}" font-family="sans-serif" font-size="14" fill="#222">
<rect width="640" height="{height}" rx="6" fill="#fff"/>
<text x="16" y="26" font-weight="bold">{title}</text>
"##
    );
    for (index, (name, seconds)) in bars.into_iter().enumerate() {
        let (top, width) = (42 + 28 * index, 470.0 * seconds / longest);
        let (baseline, after, colour) =
            (top + 15, 98.0 + width, if name == "rotedit" { "#0a7f8c" } else { "#b4bac0" });
        svg += &format!(
            r#"<text x="82" y="{baseline}" text-anchor="end">{name}</text><rect x="92" y="{top}" width="{width:.1}" height="20" fill="{colour}"/><text x="{after:.1}" y="{baseline}">{seconds:.2} s</text>
"#
        );
    }
    svg + "</svg>\n"
}
