using System.Xml;
using System.Xml.Linq;

namespace RadioTools;

/// <summary>What the files for CI servers share. Pester's own writers break on a name with a control code.</summary>
internal static class TestXml
{
    public const string RunName = "RadioTools acceptance";

    public static readonly FileKind Kind = FileKind.Renewed("test results", head =>
        head.Contains("<testsuites") || head.Contains("<test-results")
    );

    public static string Write(string root, params object[] content) =>
        $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement(root, content)}\n";

    public static XAttribute Attribute(string name, object value) => new(name, Safe(Values.Format(value)));

    public static XAttribute Seconds(TimeSpan time) => Attribute("time", Math.Round(time.TotalSeconds, 3));

    public static XAttribute Stamp(string name, DateTimeOffset time, string format) =>
        new(name, time.ToString(format, CultureInfo.InvariantCulture));

    public static TimeSpan Duration(IEnumerable<AcceptanceRecord> records) =>
        TimeSpan.FromTicks(records.Sum(record => record.Duration.Ticks));

    /// <summary>A CI server follows a case by its name. A port that did not open is one failure there.</summary>
    public static List<AcceptanceCheck> Cases(this AcceptanceRecord record) =>
        record.Unreached.Count > 0 ? record.Checks : record.ChecksOfAllReleases();

    public static int Count(this AcceptanceRecord record, CheckOutcome outcome) =>
        record.Cases().Count(check => check.Outcome == outcome);

    /// <summary>Null where nothing is known, since an empty list is not valid.</summary>
    public static XElement? Properties(AcceptanceRecord record)
    {
        (string Name, object? Value)[] all =
        [
            ("Port", record.Port),
            ("Protocol", record.Protocol),
            ("Node", record.Node),
            ("Identity", record.Identity),
            ("Firmware", record.Firmware),
        ];
        var known = all.Where(pair => pair.Value is not (null or ""))
            .Select(pair => new XElement("property", Attribute("name", pair.Name), Attribute("value", pair.Value!)))
            .ToList();
        return known.Count == 0 ? null : new("properties", known);
    }

    /// <summary>What XML cannot hold, even escaped, is spelt out as \u000B.</summary>
    public static string Safe(string text)
    {
        text = SecretShapes.Mask(text);
        var safe = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                safe.Append(text, i++, 2);
            }
            else
            {
                safe.Append(XmlConvert.IsXmlChar(text[i]) ? text[i].ToString() : $"\\u{(int)text[i]:X4}");
            }
        }

        return safe.ToString();
    }
}
