using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A setting's value in a cell, as Export-Csv or a spreadsheet writes it in any culture.</summary>
internal static class CellValues
{
    private const string EmptyList = "None";

    private static readonly Regex Number = new(@"^-?[0-9]+(\.[0-9]+)?(E[+-][0-9]+)?$", RegexOptions.IgnoreCase);

    private static readonly Regex Time = new(
        @"^(?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9])(:00(\.0+)?)?(\s(?<half>[AP])M)?$"
    );

    // A spreadsheet saves a truth value in its own language.
    private static readonly Dictionary<string, bool> Truths = new(StringComparer.OrdinalIgnoreCase)
    {
        ["PRAVDA"] = true,
        ["NEPRAVDA"] = false,
        ["WAHR"] = true,
        ["FALSCH"] = false,
        ["VRAI"] = true,
        ["FAUX"] = false,
    };

    public static object? Parse(SettingDefinition setting, object? value)
    {
        try
        {
            return setting.Parse(value);
        }
        catch (RadioException) when (!setting.IsSecret && value is string text)
        {
            if (ParseAsLocal(setting, text) is { } parsed)
            {
                return parsed;
            }

            throw;
        }
    }

    /// <summary>What to put in a cell so that it reads back as the value. Null where nothing would.</summary>
    public static object? ToCell(SettingDefinition setting, object? value)
    {
        var text = Values.Format(value);
        if (value is null || (text.Length == 0 && value is string))
        {
            return null;
        }

        text = text.Length == 0 ? EmptyList : text;
        try
        {
            var isFaithful = SettingDefinition.AreEqual(Parse(setting, text.Trim()), value);
            var cell = value is bool or int or long or double ? value : text;
            return isFaithful ? cell : null;
        }
        catch (RadioException)
        {
            // A device can hold what may not be written to it.
            return null;
        }
    }

    private static object? ParseAsLocal(SettingDefinition setting, string text)
    {
        if (Truths.TryGetValue(text, out var truth))
        {
            return TryParse(setting, truth) as bool?;
        }

        if (Time.Match(text) is { Success: true } time)
        {
            return TryParse(setting, SpanOf(time));
        }

        var plain = Invariant(text);
        if (
            !Number.IsMatch(plain)
            || !double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        )
        {
            return null;
        }

        // 2,125 is a fraction only for a setting that takes one. For any other it may be thousands, and is refused.
        var isFraction = number != Math.Floor(number) && TryParse(setting, number) is double;
        var hasExponent = plain.Any(char.IsLetter);
        return TryParse(setting, isFraction || hasExponent ? number : plain);
    }

    /// <summary>A spreadsheet takes 0:15 for a time of day, and may save it as 12:15:00 AM.</summary>
    private static TimeSpan SpanOf(Match time)
    {
        int Part(string name) => int.Parse(time.Groups[name].Value, CultureInfo.InvariantCulture);

        var hours = time.Groups["half"].Value switch
        {
            "A" => Part("hours") % 12,
            "P" => (Part("hours") % 12) + 12,
            _ => Part("hours"),
        };
        return new(hours, Part("minutes"), 0);
    }

    /// <summary>
    /// Some cultures have a minus or decimal mark of their own, or marks for the direction of writing.
    /// </summary>
    private static string Invariant(string text) =>
        string.Concat(text.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.Format))
            .Replace(NumberFormatInfo.CurrentInfo.NumberDecimalSeparator, ".")
            .Replace('\u2212', '-')
            .Replace('\u066B', '.')
            .Replace(',', '.');

    /// <summary>Null for a value that the setting does not take.</summary>
    public static object? TryParse(SettingDefinition setting, object value)
    {
        try
        {
            return setting.Parse(value);
        }
        catch (RadioException)
        {
            return null;
        }
    }
}
