using System.Xml.Linq;
using static RadioTools.TestXml;

namespace RadioTools;

/// <summary>A run as NUnit 2.5 XML: a fixture for each radio, and a case for each check.</summary>
internal static class NUnitXml
{
    public static string Format(IReadOnlyList<AcceptanceRecord> records)
    {
        var started = records.Min(record => record.Started);
        var skipped = records.Sum(record => record.Count(CheckOutcome.NotChecked));
        var all = new XElement(
            "test-suite",
            Attribute("type", "TestFixture"),
            Heading(RunName, RunName, Verdict.Of(records.Select(record => record.Outcome)), Duration(records)),
            new XElement("results", records.Select(Fixture))
        );
        return Write(
            "test-results",
            Attribute("name", RunName),
            Attribute("total", records.Sum(record => record.Cases().Count)),
            Attribute("errors", 0),
            Attribute("failures", records.Sum(record => record.Count(CheckOutcome.Failed))),
            Attribute("not-run", 0),
            Attribute("inconclusive", 0),
            Attribute("ignored", 0),
            Attribute("skipped", skipped),
            Attribute("invalid", 0),
            Stamp("date", started, "yyyy-MM-dd"),
            Stamp("time", started, "HH:mm:ss"),
            Machine(),
            new XElement(
                "culture-info",
                Attribute("current-culture", CultureInfo.CurrentCulture.Name),
                Attribute("current-uiculture", CultureInfo.CurrentUICulture.Name)
            ),
            all
        );
    }

    private static XElement Machine() =>
        new(
            "environment",
            Attribute("nunit-version", "2.5.8.0"),
            Attribute("clr-version", Environment.Version),
            Attribute("os-version", Environment.OSVersion.Version),
            Attribute("platform", Environment.OSVersion.Platform),
            Attribute("cwd", Environment.CurrentDirectory),
            Attribute("machine-name", Environment.MachineName),
            Attribute("user", Environment.UserName),
            Attribute("user-domain", Environment.UserDomainName)
        );

    private static XElement Fixture(AcceptanceRecord record) =>
        new(
            "test-suite",
            Attribute("type", "TestFixture"),
            Heading(record.Name, record.Name, record.Outcome, record.Duration),
            Properties(record),
            new XElement("results", record.Cases().Select(check => Case(record, check)))
        );

    private static XElement Case(AcceptanceRecord record, AcceptanceCheck check)
    {
        var message = new XElement("message", Safe(check.Message));
        var detail = check.Outcome switch
        {
            CheckOutcome.Passed => null,
            CheckOutcome.Failed => new XElement("failure", message, new XElement("stack-trace")),
            _ => new XElement("reason", message),
        };
        var heading = Heading($"{record.Name}.{check.Name}", check.Name, check.Outcome, check.Duration);
        return new("test-case", heading, detail);
    }

    private static XAttribute[] Heading(string name, string description, CheckOutcome outcome, TimeSpan duration)
    {
        var result = outcome switch
        {
            CheckOutcome.Passed => "Success",
            CheckOutcome.Failed => "Failure",
            _ => "Ignored",
        };
        return
        [
            Attribute("name", name),
            Attribute("description", description),
            Attribute("executed", outcome != CheckOutcome.NotChecked),
            Attribute("result", result),
            Attribute("success", outcome == CheckOutcome.Passed),
            Seconds(duration),
            Attribute("asserts", 0),
        ];
    }
}
