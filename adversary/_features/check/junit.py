"""A check as JUnit XML, which CI services show as a list of tests."""

import re
from xml.etree import ElementTree

from adversary._characters import one_line
from adversary._features.check.result import Check, Verdict
from adversary._features.check.verdict_text import explanation, verdict_in_words

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit_xml(result: Check) -> str:
    name = one_line(result.question.file or "claims")
    suites = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(suites, "testsuite", name=name, tests=str(len(result.claims)))
    for claim in result.claims:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=one_line(claim.name))
        case.append(_report(claim))
    for total, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(total, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.indent(suites)
    text = ElementTree.tostring(suites, encoding="unicode")
    text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], text)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _report(claim: Verdict) -> ElementTree.Element:
    """The element that says how a test case ended, with the claim's explanation as its text."""
    lines = [one_line(line) for line in explanation(claim)]
    if claim.error:
        element = ElementTree.Element("error", message=lines[0])
    elif claim.ok:
        element = ElementTree.Element("system-out")
    else:
        tag = "skipped" if claim.verdict == "not_searched" else "failure"
        finding = lines[1] if len(lines) > 1 else ""  # The first line only restates the claim.
        element = ElementTree.Element(tag, message=f"{verdict_in_words(claim)}: {finding}")
    element.text = "\n".join(lines)
    return element
