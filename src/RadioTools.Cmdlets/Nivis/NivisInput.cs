using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

internal static class NivisInput
{
    /// <summary>Names, numbers and ranges such as 1..4.</summary>
    public static int[] Attributes(string[] given) =>
        [.. given.SelectMany(NumberRange.Expand).Select(NivisAttributes.Parse)];
}
