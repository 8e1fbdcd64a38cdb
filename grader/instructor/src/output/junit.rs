//! JUnit XML: a suite for each submission, and a case for each check.

use super::{details, markup};
use crate::gradebook::{Gradebook, Mark, Row};
use quick_xml::ElementWriter;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesDecl, BytesText, Event};
use quick_xml::name::QName;
use report::{CheckReport, Verdict};
use std::io::Result;

type Writer = quick_xml::Writer<Vec<u8>>;

pub fn render(gradebook: &Gradebook) -> anyhow::Result<String> {
    let caveats = gradebook.caveats().join("\n");
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    element(&mut xml, "testsuites", &[("name", &gradebook.title)]).write_inner_content(|xml| {
        gradebook.submissions.iter().try_for_each(|row| suite(xml, row, &caveats))
    })?;
    Ok(String::from_utf8(xml.into_inner())? + "\n")
}

/// Text goes through [`markup`], which also escapes what a workflow's log would obey.
fn element<'a>(
    xml: &'a mut Writer,
    name: &'static str,
    attributes: &[(&str, &str)],
) -> ElementWriter<'a, Vec<u8>> {
    let attributes = attributes
        .iter()
        .map(|&(key, value)| Attribute { key: QName(key), value: markup(value).into() });
    xml.create_element(name).with_attributes(attributes)
}

fn leaf(
    xml: &mut Writer,
    name: &'static str,
    attributes: &[(&str, &str)],
    text: &str,
) -> Result<()> {
    element(xml, name, attributes)
        .write_text_content(BytesText::from_escaped(markup(text)))
        .map(drop)
}

fn suite(xml: &mut Writer, row: &Row, caveats: &str) -> Result<()> {
    let verdicts: Vec<Verdict> =
        row.reports().flat_map(|report| &report.checks).map(|check| check.verdict).collect();
    let errors = row.exercises.iter().filter(|mark| mark.error.is_some()).count();
    let failures = verdicts.iter().filter(|verdict| verdict.is_failure()).count();
    let skipped = verdicts.iter().filter(|&&verdict| verdict == Verdict::Skipped).count();
    let counts = [verdicts.len() + errors, failures, errors, skipped].map(|n| n.to_string());
    let counts =
        ["tests", "failures", "errors", "skipped"].into_iter().zip(counts.iter().map(|n| &**n));
    let attributes = Vec::from_iter([("name", &*row.name)].into_iter().chain(counts));
    element(xml, "testsuite", &attributes).write_inner_content(|xml| {
        row.exercises.iter().try_for_each(|mark| cases(xml, row, mark))?;
        if !row.review.is_empty() {
            leaf(xml, "system-out", &[], &format!("To review:\n{}", row.review.join("\n")))?;
        }
        leaf(xml, "system-err", &[], caveats)
    })?;
    Ok(())
}

fn cases(xml: &mut Writer, row: &Row, mark: &Mark) -> Result<()> {
    let class = format!("{}.{}", row.name, mark.name);
    let attributes = |name| {
        let file = mark.file.as_deref().map(|file| ("file", file));
        Vec::from_iter([("classname", &*class), ("name", name)].into_iter().chain(file))
    };
    if let Some(error) = &mark.error {
        element(xml, "testcase", &attributes("grading"))
            .write_inner_content(|xml| leaf(xml, "error", &[("message", "not graded")], error))?;
    }
    for check in mark.report.iter().flat_map(|report| &report.checks) {
        outcome(element(xml, "testcase", &attributes(&check.name)), &mark.name, check)?;
    }
    Ok(())
}

fn outcome(case: ElementWriter<Vec<u8>>, exercise: &str, check: &CheckReport) -> Result<()> {
    let Some(failure) = &check.failure else { return case.write_empty().map(drop) };
    let message = ("message", &*failure.message);
    case.write_inner_content(|xml| match check.verdict {
        Verdict::Skipped => element(xml, "skipped", &[message]).write_empty().map(drop),
        verdict => {
            leaf(xml, "failure", &[("type", verdict.name()), message], &details(exercise, check))
        }
    })?;
    Ok(())
}
