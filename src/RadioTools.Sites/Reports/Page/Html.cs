using System.Net;
using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>The small pieces of wording and markup that all parts of a report share.</summary>
internal static class Html
{
    private static readonly Regex InnerWord = new("(?<=[a-z])[A-Z](?=[a-z])");

    public static string Escape(string text) => WebUtility.HtmlEncode(SecretShapes.Mask(text));

    /// <summary>SVG needs decimal points, whatever the user's culture.</summary>
    public static string Svg(FormattableString markup) => FormattableString.Invariant(markup);

    /// <summary>"Relative humidity" for RelativeHumidity.</summary>
    public static string Words(string name) => InnerWord.Replace(name, start => $" {start.Value.ToLowerInvariant()}");

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Number(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);

    public static string Amount(string value, string unit) => value.Length == 0 ? "" : $"{value} {unit}".TrimEnd();

    public static string Count(int count, string thing) => count == 1 ? $"1 {thing}" : $"{count} {thing}s";

    public static string Device(DeviceHistory device) =>
        device.Whereabouts.Length == 0
            ? Escape(device.Title)
            : $"{Escape(device.Title)} <small>{Escape(device.Whereabouts)}</small>";
}
