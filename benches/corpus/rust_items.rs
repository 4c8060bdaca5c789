//! For `judge.py`: prints what `syn` finds in the Rust on standard input, as JSON.

use quote::ToTokens;

fn spelt(parts: &[impl ToTokens]) -> Vec<String> {
    parts.iter().map(|part| part.to_token_stream().to_string()).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = syn::parse_file(&std::io::read_to_string(std::io::stdin())?)?;
    println!("{}", serde_json::json!([spelt(&file.attrs), spelt(&file.items)]));
    Ok(())
}
