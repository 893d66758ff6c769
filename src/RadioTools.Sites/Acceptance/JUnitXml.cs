using System.Xml.Linq;
using static RadioTools.TestXml;

namespace RadioTools;

/// <summary>A run as JUnit XML: a suite for each radio, and a case for each check.</summary>
internal static class JUnitXml
{
    public static string Format(IReadOnlyList<AcceptanceRecord> records) =>
        Write(
            "testsuites",
            Attribute("name", RunName),
            Attribute("tests", records.Sum(record => record.Cases().Count)),
            Attribute("errors", 0),
            Attribute("failures", records.Sum(record => record.Count(CheckOutcome.Failed))),
            Attribute("disabled", records.Sum(record => record.Count(CheckOutcome.NotChecked))),
            Seconds(Duration(records)),
            records.Select(Suite)
        );

    private static XElement Suite(AcceptanceRecord record, int id) =>
        new(
            "testsuite",
            Attribute("name", record.Name),
            Attribute("id", id),
            Attribute("hostname", record.Station),
            Stamp("timestamp", record.Started, "s"),
            Attribute("tests", record.Cases().Count),
            Attribute("errors", 0),
            Attribute("failures", record.Count(CheckOutcome.Failed)),
            Attribute("skipped", record.Count(CheckOutcome.NotChecked)),
            Seconds(record.Duration),
            Properties(record),
            record.Cases().Select(check => Case(record, check))
        );

    private static XElement Case(AcceptanceRecord record, AcceptanceCheck check)
    {
        var message = Attribute("message", check.Message);
        var (status, detail) = check.Outcome switch
        {
            CheckOutcome.Passed => ("Passed", null),
            CheckOutcome.Failed => ("Failed", new XElement("failure", message, Safe(check.Message))),
            _ => ("Skipped", new XElement("skipped", message)),
        };
        var name = Attribute("name", $"{record.Name}.{check.Name}");
        var suite = Attribute("classname", record.Name);
        return new("testcase", name, suite, Attribute("status", status), Seconds(check.Duration), detail);
    }
}
