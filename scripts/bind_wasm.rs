//! Writes the JavaScript that joins a WebAssembly file to a page: `bind_wasm FILE.wasm FOLDER`.
//!
//! `build_page.sh` builds this in place of the `wasm-bindgen` program, which has five times as many dependencies.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, folder] = arguments.as_slice() else {
        return Err("usage: bind_wasm FILE.wasm FOLDER".into());
    };
    Bindgen::new()
        .input_path(file)
        .no_modules(true)?
        .typescript(false)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
