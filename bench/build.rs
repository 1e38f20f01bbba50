//! Compiles the bridge to NTL.

fn main() {
    println!("cargo::rerun-if-changed=src/peers/ntl.cpp");
    if std::env::var_os("CARGO_FEATURE_PEERS").is_none() {
        return;
    }
    cc::Build::new().cpp(true).opt_level(2).file("src/peers/ntl.cpp").compile("ntl_bridge");
    println!("cargo::rustc-link-lib=ntl");
}
