using System.Collections;

namespace RadioTools;

/// <summary>Strict conversions of what users give. Nothing is rounded, and a blank never becomes zero.</summary>
internal static class Values
{
    /// <summary>Up to here, a double holds every whole number.</summary>
    private const double LargestWhole = 1e15;

    private const int LongestQuote = 60;
    private const string BytesForm = "bytes or hex text. Put hex text in quotes, or PowerShell may read it as a number";

    public static bool IsInteger(object? value) =>
        value is byte or sbyte or short or ushort or int or uint or long or ulong;

    /// <summary>The whole number that a value is or spells, in decimal or with 0x.</summary>
    public static long? AsInteger(object? value) =>
        value switch
        {
            string text => NumberText.ParseInteger(text),
            _ when IsInteger(value) || value is Enum or float or double or decimal => Whole(
                Convert.ToDouble(value, CultureInfo.InvariantCulture)
            ),
            _ => null,
        };

    public static int ToInteger(object? value, string name, int min, int max) =>
        AsInteger(value) is { } number && number >= min && number <= max
            ? (int)number
            : throw Refuse(value, name, $"a whole number from {min} to {max}");

    public static double ToReal(object? value, string name)
    {
        double? number = value switch
        {
            string text => AsInteger(text) ?? NumberText.ParseReal(text, name),
            float single => Widen(single),
            double or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            _ => AsInteger(value),
        };
        return number is { } real && !double.IsNaN(real) && !double.IsInfinity(real)
            ? real
            : throw Refuse(value, name, "a number");
    }

    /// <summary>A number from 0 to 1.</summary>
    public static double ToShare(object? value, string name) =>
        ToReal(value, name) is >= 0 and <= 1 and var share ? share : throw Refuse(value, name, "a share from 0 to 1");

    /// <summary>A single as the double that prints the same: 7.56 rather than 7.559999942779541.</summary>
    public static double Widen(float value) =>
        double.Parse(value.ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static bool? AsBoolean(object? value) =>
        value as bool?
        ?? Format(value).Trim().ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" or "1" => true,
            "FALSE" or "NO" or "OFF" or "0" => false,
            _ => null,
        };

    public static bool ToBoolean(object? value, string name) =>
        AsBoolean(value) ?? throw Refuse(value, name, "true or false (also yes, no, 1, 0)");

    public static byte[] ToBytes(object? value, string name) =>
        value switch
        {
            null => [],
            byte[] bytes => bytes,
            string text => HexText.Parse(text),
            IEnumerable items and not IDictionary =>
            [
                .. items
                    .Cast<object?>()
                    .SelectMany(item => ToBytes(item ?? throw Refuse(item, name, "free of nulls"), name)),
            ],
            _ when IsInteger(value) => [(byte)ToInteger(value, $"Each byte of {name}", 0, 255)],
            _ => throw Refuse(value, name, BytesForm),
        };

    public static List<object?> ToList(object? value) =>
        value switch
        {
            null => [],
            IEnumerable items and not (string or IDictionary) => [.. items.Cast<object?>()],
            _ => [value],
        };

    /// <summary>A list, or text that holds one with commas or spaces between its items.</summary>
    public static List<object?> ToWords(object? value) =>
        value is string text ? [.. text.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries)] : ToList(value);

    public static string Format(object? value) =>
        value switch
        {
            null => "",
            string text => text,
            byte[] bytes => HexText.Format(bytes),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            IEnumerable items => string.Join(", ", items.Cast<object?>().Select(Format)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A secret is masked first, since half of one has no shape to be known by.</summary>
    public static string Shorten(string text)
    {
        var start = SecretShapes.Mask(text[..Math.Min(text.Length, 4 * LongestQuote)]);
        return start.Length <= LongestQuote ? start : start[..(LongestQuote - 3)] + "...";
    }

    public static RadioException Refuse(object? value, string name, string allowed)
    {
        var given = value is null ? "nothing was given" : $"'{Shorten(Format(value))}' is not";
        return RadioException.Argument($"{name} must be {allowed}; {given}.");
    }

    private static long? Whole(double real) =>
        real == Math.Floor(real) && Math.Abs(real) < LargestWhole ? (long)real : null;
}
