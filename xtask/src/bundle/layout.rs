//! Where each format wants the library on each system. The framework's bundler is not used: it
//! misnames the folder for Windows on ARM, and gives bundles its own identifier and version.

use std::path::Path;
use std::{fs, io};

use anyhow::{Result, bail};

use super::Bundles;

/// The CLAP ID. Each bundle on macOS adds its format, since no two may share an identifier.
const IDENTIFIER: &str = "org.argand-synth.argand";

/// An operating system, with the name that a VST3 bundle gives the processor. macOS needs none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Linux(&'static str),
    Windows(&'static str),
    MacOs,
}

impl System {
    /// The system of a Rust target, such as `aarch64-pc-windows-msvc`.
    pub fn of(target: &str) -> Result<Self> {
        Ok(match target.split('-').collect::<Vec<_>>()[..] {
            [_, "apple", "darwin"] => Self::MacOs,
            ["x86_64", _, "windows", _] => Self::Windows("x86_64"),
            ["aarch64", _, "windows", _] => Self::Windows("arm64"),
            ["i686", _, "windows", _] => Self::Windows("x86"),
            ["x86_64", _, "linux", _] => Self::Linux("x86_64"),
            ["aarch64", _, "linux", _] => Self::Linux("aarch64"),
            ["i686", _, "linux", _] => Self::Linux("i386"),
            ["riscv64gc", _, "linux", _] => Self::Linux("riscv64"),
            _ => bail!("no bundle is known for the target {target}"),
        })
    }

    pub fn library_extension(self) -> &'static str {
        match self {
            Self::Linux(_) => "so",
            Self::Windows(_) => "dll",
            Self::MacOs => "dylib",
        }
    }
}

/// Replaces the bundles in `folder`.
pub fn write(
    system: System,
    library: &Path,
    name: &str,
    version: &str,
    folder: &Path,
) -> io::Result<Bundles> {
    let [clap, vst3] = ["clap", "vst3"].map(|format| folder.join(format!("{name}.{format}")));
    // A host may have the old file mapped, so it is not written over.
    remove(&clap)?;
    remove(&vst3)?;
    let copy_into = |bundle: &Path, place: &str, file: &str| {
        let place = bundle.join("Contents").join(place);
        fs::create_dir_all(&place)?;
        fs::copy(library, place.join(file))
    };
    match system {
        System::Linux(processor) => {
            fs::copy(library, &clap)?;
            copy_into(&vst3, &format!("{processor}-linux"), &format!("{name}.so"))?;
        }
        System::Windows(processor) => {
            fs::copy(library, &clap)?;
            copy_into(&vst3, &format!("{processor}-win"), &format!("{name}.vst3"))?;
        }
        System::MacOs => {
            for (bundle, format) in [(&clap, "clap"), (&vst3, "vst3")] {
                copy_into(bundle, "MacOS", name)?;
                fs::write(bundle.join("Contents/PkgInfo"), "BNDL????")?;
                fs::write(
                    bundle.join("Contents/Info.plist"),
                    plist(name, format, version),
                )?;
            }
        }
    }
    Ok(Bundles { clap, vst3 })
}

/// Removes a file or a folder, if it is there.
pub fn remove(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

fn plist(name: &str, format: &str, version: &str) -> String {
    let entries = [
        ("CFBundleExecutable", name),
        ("CFBundleIdentifier", &format!("{IDENTIFIER}.{format}")),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", name),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", version),
        ("CFBundleVersion", version),
    ];
    let entries = entries.map(|(key, text)| format!("  <key>{key}</key><string>{text}</string>\n"));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <plist version=\"1.0\">\n<dict>\n{}</dict>\n</plist>\n",
        entries.concat()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bundle(target: &str, folder: &Path) {
        let library = folder.join("library");
        fs::write(&library, target).unwrap();
        write(
            System::of(target).unwrap(),
            &library,
            "Synth",
            "1.2.3",
            folder,
        )
        .unwrap();
    }

    #[test]
    fn the_library_lies_where_hosts_look_and_no_earlier_one_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let read = |file: &str| fs::read_to_string(folder.path().join(file)).ok();
        let mut earlier = "nothing".to_owned();
        for (target, clap, vst3) in [
            ("x86_64-unknown-linux-gnu", "", "x86_64-linux/Synth.so"),
            (
                "aarch64-apple-darwin",
                "/Contents/MacOS/Synth",
                "MacOS/Synth",
            ),
            ("x86_64-pc-windows-gnu", "", "x86_64-win/Synth.vst3"),
            ("aarch64-pc-windows-msvc", "", "arm64-win/Synth.vst3"),
        ] {
            bundle(target, folder.path());
            let vst3 = format!("Synth.vst3/Contents/{vst3}");
            assert_eq!(read(&format!("Synth.clap{clap}")).unwrap(), target);
            assert_eq!(read(&vst3).unwrap(), target);
            assert_eq!(read(&std::mem::replace(&mut earlier, vst3)), None);
        }
    }

    #[test]
    fn each_bundle_for_macos_has_its_own_identifier_and_our_version() {
        let identity = include_str!("../../../tests/fixtures/identity.txt");
        let id = identity
            .lines()
            .find_map(|it| it.strip_prefix("CLAP ID = "));
        let folder = tempfile::tempdir().unwrap();
        bundle("x86_64-apple-darwin", folder.path());
        for format in ["clap", "vst3"] {
            let path = format!("Synth.{format}/Contents/Info.plist");
            let plist = fs::read_to_string(folder.path().join(path)).unwrap();
            assert!(plist.contains(&format!(
                "Identifier</key><string>{}.{format}<",
                id.unwrap()
            )));
            assert!(plist.contains("CFBundleVersion</key><string>1.2.3<"));
        }
    }
}
