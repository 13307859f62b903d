fn main() {
    // The factory presets are embedded, and Cargo cannot see a new file among them by itself.
    println!("cargo::rerun-if-changed=presets");
}
