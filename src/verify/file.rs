//! The certificate as versioned JSON.

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::certificate::{CaseWitness, Certificate, Claim};
use crate::error::{Error, ErrorKind, Result};
use crate::report::Case;

const FORMAT: &str = "routecover-certificate";

/// The newest version. A certificate is written in the oldest one that can hold it.
const VERSION: u64 = 3;

/// The largest file that is read: twice the size of the proof that a search keeps by default.
const FILE_BYTES: u64 = 4 << 30;

/// The longest stretch of a file's own text that an error repeats, in characters.
const QUOTED: usize = 300;

/// The whole file. It borrows its parts for writing, and owns them after reading.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a certificate, which is a JSON object")]
struct File<W, C> {
    format: String,
    version: u64,
    case: Case,
    witness: W,
    claim: C,
}

/// What every version of the file has.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl Certificate {
    /// Writes the certificate as JSON, in the format of `docs/certificates.md`.
    ///
    /// ```
    /// use routecover::{Certificate, Instance, SetCover, Settings};
    ///
    /// let instance = Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0, 3.0, 1.0])?);
    /// let report = routecover::solve(&instance, &Settings::default())?;
    /// let mut json = Vec::new();
    /// report.certificate().write_json(&mut json)?;
    /// assert_eq!(&Certificate::from_json(&json)?, report.certificate());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_json(&self, writer: impl Write) -> io::Result<()> {
        let file = File {
            format: FORMAT.to_owned(),
            version: self.version(),
            case: self.case.case(),
            witness: &self.case,
            claim: &self.claim,
        };
        let mut writer = BufWriter::with_capacity(1 << 16, writer);
        serde_json::to_writer(&mut writer, &file)?;
        writer.write_all(b"\n")?;
        writer.flush()
    }

    /// Reads a file as [`from_json`](Self::from_json) does. Errors name the file.
    ///
    /// ```
    /// let error = routecover::Certificate::read("missing.json").unwrap_err();
    /// assert!(error.to_string().starts_with("missing.json: cannot read it"));
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let json = read_bytes(path.as_ref());
        json.and_then(|json| Self::from_json(&json)).map_err(|error| error.in_file(path))
    }

    /// Reads a certificate, without checking what it claims. A truncated or malformed file, an
    /// unknown key and a newer version are errors.
    ///
    /// ```
    /// let cut_short = br#"{"format": "routecover-certificate", "version": 1, "case": "gen"#;
    /// let error = routecover::Certificate::from_json(cut_short).unwrap_err();
    /// assert!(error.message().contains("truncated"));
    /// ```
    pub fn from_json(json: &[u8]) -> Result<Self> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        let file: File<CaseWitness, Claim> =
            serde_json::from_slice(json).map_err(|error| diagnose(json, &error))?;
        Header { format: Some(file.format), version: Some(file.version) }.check()?;
        let (named, witnessed) = (file.case, file.witness.case());
        if named != witnessed {
            return Err(Error::input(format!(
                "the certificate is malformed: its case is {named}, but its witness is for {witnessed}"
            )));
        }
        let certificate = Self { case: file.witness, claim: file.claim };
        if certificate.version() > file.version {
            return Err(Error::input(format!(
                "the certificate is malformed: it has version {}, but holds what only version {} has",
                file.version,
                certificate.version()
            )));
        }
        Ok(certificate)
    }
}

impl Header {
    fn check(self) -> Result<()> {
        if self.format.as_deref() != Some(FORMAT) {
            return Err(Error::input(format!(
                "this is not a certificate: its \"format\" must be \"{FORMAT}\""
            )));
        }
        match self.version {
            Some(1..=VERSION) => Ok(()),
            Some(newer) if newer > VERSION => Err(Error::input(format!(
                "the certificate has version {newer}, but this routecover reads up to version \
                 {VERSION}; use a newer one"
            ))),
            _ => Err(Error::input(format!("the certificate's \"version\" must be 1 to {VERSION}"))),
        }
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error: io::Error| Error::input(format!("cannot read it: {error}"));
    let check = |size: u64| match size {
        ..=FILE_BYTES => Ok(()),
        _ => {
            Err(Error::new(ErrorKind::Limit, format!("it is over the limit of {FILE_BYTES} bytes")))
        }
    };
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|error| unreadable(error.into()))?;
    file.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check(bytes.len() as u64).map(|()| bytes)
}

/// Another format or version explains a failure better than the first key that did not fit.
fn diagnose(json: &[u8], error: &serde_json::Error) -> Error {
    if let Ok(Err(refusal)) = serde_json::from_slice(json).map(Header::check) {
        return refusal;
    }
    let text = error.to_string();
    let detail = text.rsplit_once(" at line ").map_or(text.as_str(), |(detail, _)| detail);
    let cause = if error.is_eof() {
        "the certificate is truncated: the file ends before its JSON does".to_owned()
    } else if detail.contains("enum Witness") {
        "the certificate is malformed: a row must be a row number or [segment, share]".to_owned()
    } else {
        let detail: String = detail.chars().filter(|c| !c.is_control()).take(QUOTED).collect();
        format!("the certificate is malformed: {detail}")
    };
    Error::input(cause).at(format_args!("line {}, column {}", error.line(), error.column()))
}
