namespace RadioTools.Cmdlets;

/// <summary>PowerShell would bind '' as 0 and 1.5 as 2, which is another node.</summary>
internal sealed class WholeNumberAttribute : ArgumentTransformationAttribute
{
    /// <summary>Said of a word, which is most often the next parameter's argument.</summary>
    public string Remedy { get; init; } = "If this parameter's value is piped in, give the other arguments by name.";

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Input.Unwrap(inputData) switch
        {
            null => null,
            IEnumerable items and not string => ConvertAll(items.Cast<object?>()),
            string range when range.Contains("..") => ConvertAll([range]),
            var one => Convert(one),
        };

    private int[] ConvertAll(IEnumerable<object?> items) => [.. items.SelectMany(NumberRange.Expand).Select(Convert)];

    private int Convert(object? value)
    {
        var number = Values.AsInteger(value is INumbered thing ? thing.Number : value);
        return number is >= int.MinValue and <= int.MaxValue
            ? (int)number
            : throw new ArgumentTransformationMetadataException(
                $"'{Printable.Escape(Values.Format(value))}' is not a whole number. {RemedyFor(value)}".TrimEnd()
            );
    }

    private string RemedyFor(object? value) =>
        value switch
        {
            string secret when SecretShapes.IsIn(secret) =>
                "It looks like a code or a token. Give that by its parameter's name.",
            string word when word == "*" || Names.Same(word, "all") =>
                "Give each number, or a range such as 1..5, or pipe in what a Get- cmdlet lists.",
            string and [var first, ..] when char.IsLetter(first) => Remedy,
            string list when list.Trim().IndexOfAny([',', ';', ' ', '-']) > 0 =>
                "Write a list as 1,2,3 with no quotes, and a range as 1..3.",
            _ => "",
        };
}

/// <summary>A row holds a secret as a SecureString, or as the name of an environment variable.</summary>
internal sealed class RevealedAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        inputData is null ? null : Secret.Reveal(Input.Base(inputData), "The value");
}

/// <summary>Unquoted, 411606600E03 is a number to PowerShell, and could come back as another address.</summary>
internal sealed class VerbatimAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Values.ToList(Input.Unwrap(inputData)).Any(item => item is double or float or decimal)
            ? throw new ArgumentTransformationMetadataException(
                "PowerShell read an address or id as a number. Put it in quotes."
            )
            : inputData;
}
