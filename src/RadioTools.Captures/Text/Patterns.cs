using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>The patterns by which the shapes of captures are known.</summary>
internal static class Patterns
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Case does not matter, and only named groups capture.</summary>
    public static Regex Of(string pattern) => new(pattern, Options);

    /// <summary>For a pattern that every line of a log meets. It is slower to make.</summary>
    public static Regex Fast(string pattern) => new(pattern, Options | RegexOptions.Compiled);

    public static IEnumerable<string> All(this Match match, string group) =>
        match.Groups[group].Captures.Cast<Capture>().Select(capture => capture.Value);

    public static string Text(this Match match, string group) => match.Groups[group].Value;

    public static bool Has(this Match match, string group) => match.Groups[group].Success;

    /// <summary>Null where the group is missing or too large.</summary>
    public static long? Number(this Match match, string group) =>
        long.TryParse(match.Text(group), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
