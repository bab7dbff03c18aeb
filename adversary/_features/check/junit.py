"""A check as JUnit XML, which CI services show as a list of tests."""

import re
from xml.etree import ElementTree

from adversary._features.check.verdict_text import explanation, standing
from adversary._render.terminal_text import Data, one_line

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit_xml(result: Data) -> str:
    name = one_line(result["question"]["file"] or "claims")
    suites = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(suites, "testsuite", name=name, tests=str(len(result["claims"])))
    for claim in result["claims"]:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=one_line(claim["name"]))
        lines, tag = explanation(claim), _tag(claim)
        message = lines[0] if claim["error"] else f"{standing(claim)}: {' '.join(lines[1:2])}"
        ElementTree.SubElement(case, tag, {} if tag == "system-out" else {"message": message}).text = "\n".join(lines)
    for total, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(total, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.indent(suites)
    text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], ElementTree.tostring(suites, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _tag(claim: Data) -> str:
    if claim["error"]:
        return "error"
    if claim["verdict"] == "not_searched":
        return "skipped"
    return "failure" if claim["failure"] else "system-out"
