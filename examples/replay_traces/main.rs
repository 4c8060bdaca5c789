//! Replays recorded editing sessions, and checks the text at the end and after undoing them all.
//!
//! `cargo run --example replay_traces -- FOLDER`

mod trace;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args_os().nth(1).ok_or("give a folder of .json.gz traces")?;
    for trace in trace::read_all(folder.as_ref())? {
        let mut buffer = trace.replay()?;
        if buffer.to_string() != trace.end {
            return Err(format!("{} does not end with the recorded text", trace.name).into());
        }
        while buffer.undo() {}
        if buffer.to_string() != trace.start {
            return Err(format!("{} does not undo to its start", trace.name).into());
        }
        println!("{}: {} patches end with the recorded text", trace.name, trace.patches.len());
    }
    Ok(())
}
