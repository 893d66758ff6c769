namespace RadioTools;

/// <summary>As a cmdlet's argument, 1..5 is text and no range, unless it is put in parentheses.</summary>
internal static class NumberRange
{
    private const int Largest = ushort.MaxValue;

    /// <returns>The numbers of a range, or else the value itself.</returns>
    public static IEnumerable<object?> Expand(object? value)
    {
        if (
            value is not string text
            || text.Split([".."], StringSplitOptions.None) is not [var from, var to]
            || Bound(from) is not { } first
            || Bound(to) is not { } last
        )
        {
            return [value];
        }

        var step = Math.Sign(last - first);
        return Enumerable.Range(0, Math.Abs(last - first) + 1).Select(count => (object?)(first + (count * step)));
    }

    /// <summary>Such as 0..5,7,9..12, which <see cref="Expand"/> reads part by part.</summary>
    public static string Describe(IEnumerable<int> numbers)
    {
        var runs = numbers
            .Distinct()
            .OrderBy(number => number)
            .Select((number, index) => (Number: number, Run: number - index))
            .GroupBy(item => item.Run, item => item.Number);
        var texts = runs.Select(run => run.Count() > 1 ? $"{run.First()}..{run.Last()}" : $"{run.First()}");
        return string.Join(",", texts);
    }

    private static int? Bound(string text) =>
        Values.AsInteger(text) is >= 0 and <= Largest and var number ? (int)number : null;
}
