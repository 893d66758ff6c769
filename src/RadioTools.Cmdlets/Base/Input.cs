using System.Management.Automation.Internal;
using System.Text.RegularExpressions;

namespace RadioTools.Cmdlets;

/// <summary>The one place where PowerShell's wrappers and loose literals become plain values.</summary>
internal static class Input
{
    public const int AddressDigits = 12;

    private const int DeepestNesting = 16;

    public static object? Unwrap(object? value) => Unwrap(value, 0);

    /// <summary>The object inside PowerShell's wrapper. A custom object is nothing but its wrapper.</summary>
    public static object? Base(object? value) =>
        value switch
        {
            // What a statement with no output gives, such as an if that does not apply.
            _ when ReferenceEquals(value, AutomationNull.Value) => null,
            PSObject { BaseObject: not PSCustomObject and var inner } => inner,
            _ => value,
        };

    public static object? Property(object? value, string name) =>
        Base(value) switch
        {
            null => null,
            IDictionary table => table[name],

            // Bare text has no added members, and PowerShell is slow to find that out the first time.
            _ when value is string => null,
            _ => PSObject.AsPSObject(value).Properties[name]?.Value,
        };

    public static Arguments? Named(IDictionary? table) => (Arguments?)Unwrap(table);

    /// <returns>Null when neither was given.</returns>
    public static byte[]? Bytes(object? data, string? text, string? remedy = null)
    {
        if (text is not null)
        {
            return data is null
                ? Encoding.UTF8.GetBytes(text)
                : throw RadioException.Argument("Give either -Data or -Text, not both.");
        }

        try
        {
            return Bytes(data);
        }
        catch (RadioException error) when (Base(data) is string typed)
        {
            var isFileName = Regex.IsMatch(typed, @"^\S+\.[A-Za-z]{2,4}$");
            var forFile = isFileName ? "For a file's bytes, give ([IO.File]::ReadAllBytes((Convert-Path FILE))). " : "";
            throw error.Adding(remedy ?? $"{forFile}To send text, use -Text.");
        }
    }

    /// <summary>For a cmdlet with -Argument, where a hashtable without that name is bound as the data.</summary>
    public static void RefuseFields(object? data)
    {
        if (Base(data) is IDictionary)
        {
            throw RadioException.Argument("Data takes bytes. Put -Argument ahead of a hashtable of fields.");
        }
    }

    public static byte[]? Bytes(object? data)
    {
        if (data is null)
        {
            return null;
        }

        foreach (var item in Base(data) as object[] ?? [data])
        {
            // PowerShell reads 0102 as one hundred and two, and 12d as twelve.
            var literal = item is PSObject { BaseObject: int or long } ? item.ToString() : null;
            if (literal is ['0', >= '0' and <= '9', _, ..])
            {
                var cause = $"PowerShell reads {literal} as a decimal number.";
                throw RadioException.Argument($"{cause} Put hex text in quotes: '{literal}'.");
            }
        }

        return Values.ToBytes(Unwrap(data), "Data");
    }

    /// <summary>In an unquoted list, 051506300201 is a number and loses its zero, which the line still has.</summary>
    public static string AsTyped(string text, int digits, InvocationInfo invocation)
    {
        var mayHaveLostZeros = text.Length > digits / 2 && text.Length < digits && text.All(char.IsDigit);
        if (!mayHaveLostZeros)
        {
            return text;
        }

        var padded = text.PadLeft(digits, '0');
        var unquoted = $@"(?<![\w'""]){padded}(?![\w'""])";
        return Regex.IsMatch(invocation.Line, unquoted) ? padded : text;
    }

    /// <summary>Radio addresses as they were typed, one to an item.</summary>
    public static List<string> Addresses(string[]? given, InvocationInfo invocation) =>
        [
            .. (given ?? [])
                .SelectMany(text => text.Split(',', ';'))
                .Select(text => AsTyped(text, AddressDigits, invocation)),
        ];

    /// <summary>A piped result that came directly has an empty route, which binds as one empty text.</summary>
    public static List<string> Route(string[]? via, InvocationInfo invocation) =>
        Addresses(via is [""] ? null : via, invocation);

    /// <inheritdoc cref="PowerShellDataReader"/>
    public static Arguments PowerShellData(string text) => Named(PowerShellDataReader.Read(text))!;

    /// <summary>
    /// A hashtable orders text keys anew in each process, and then its trace would not replay.
    /// Numbers always come in one order, which stored traces rely on.
    /// </summary>
    private static IEnumerable<object> Keys(IDictionary table)
    {
        var keys = table.Keys.Cast<object>();
        return table is Hashtable && keys.Any(key => Base(key) is string)
            ? keys.OrderBy(key => Values.Format(Base(key)), StringComparer.Ordinal)
            : keys;
    }

    private static object? Unwrap(object? value, int depth)
    {
        if (depth > DeepestNesting)
        {
            throw RadioException.Argument("A value is nested too deeply, or holds itself.");
        }

        switch (Base(value))
        {
            case IDictionary table:
                var named = new Arguments();
                foreach (var key in Keys(table))
                {
                    named[Values.Format(Base(key))] = Unwrap(table[key], depth + 1);
                }

                return named;
            case IEnumerable items and not (string or byte[]):
                return items.Cast<object?>().Select(item => Unwrap(item, depth + 1)).ToList();
            case SwitchParameter flag:
                return flag.IsPresent;
            case var plain:
                return plain;
        }
    }
}
