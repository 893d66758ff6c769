using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>Finds a label's code or a gateway's token by its shape, since one in the wrong place has no name.</summary>
internal static class SecretShapes
{
    public const string Hidden = "***";

    private const string TokenStart = "iqrfgd2;";
    private const int ShortestCode = 30;

    public static bool IsIn(string text) => Mask(text) != text;

    public static string Mask(string text) => Replace(text, _ => Hidden);

    /// <summary>For a name that is stored, and must still be told from the others.</summary>
    public static string MaskApart(string name) =>
        Replace(name, secret => Hidden + Fingerprint.Of(Encoding.UTF8.GetBytes(secret))[..8]);

    private static string Replace(string text, Func<string, string> mask) =>
        MayHoldOne(text)
            ? Patterns.Any.Replace(text, found => IsSecret(found) ? mask(found.Value) : found.Value)
            : text;

    /// <summary>Spares most texts the pattern, and most sessions its start-up.</summary>
    private static bool MayHoldOne(string text)
    {
        var run = 0;
        foreach (var letter in text)
        {
            run = char.IsLetterOrDigit(letter) || letter is '+' or '/' or '-' or '_' or '.' ? run + 1 : 0;
            if (run == ShortestCode)
            {
                return true;
            }
        }

        return text.Contains(TokenStart);
    }

    private static bool IsSecret(Match found) => !found.Groups["code"].Success || LooksLikeCode(found.Value);

    /// <summary>A mistyped code still gives most of its key away, so its check character is not asked for.</summary>
    private static bool LooksLikeCode(string run)
    {
        const string NotInAlphabet = "0IOlu";
        const int MostTypos = 2;
        const double LeastCapitalsAndDigits = 0.3;

        var typos = run.Count(NotInAlphabet.Contains);
        var isMixed = run.Any(char.IsUpper) && run.Any(char.IsLower) && !run.All(Uri.IsHexDigit);

        // Words that are run together have few capitals and digits.
        var isRandom = run.Count(letter => !char.IsLower(letter)) >= LeastCapitalsAndDigits * run.Length;
        return isMixed && (isRandom ? typos <= MostTypos : typos == 0 && run.Any(char.IsDigit));
    }

    private static class Patterns
    {
        private const string DaemonToken = TokenStart + "[0-9]+;[A-Za-z0-9+/=]+";
        private const string WebToken = @"\beyJ[\w-]{8,}\.[\w.-]{8,}";

        /// <summary>The last part of a daemon's token: 32 bytes in Base64.</summary>
        private const string BareToken = "(?<![A-Za-z0-9+/])[A-Za-z0-9+/]{43}=(?![A-Za-z0-9=])";
        private const string Code = "(?<![A-Za-z0-9])(?<code>[A-Za-z0-9]{30,72})(?![A-Za-z0-9])";

        public static readonly Regex Any = new($"{DaemonToken}|{WebToken}|{BareToken}|{Code}");
    }
}
