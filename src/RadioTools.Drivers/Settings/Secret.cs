using System.Net;
using System.Security;
using System.Text.RegularExpressions;

namespace RadioTools;

/// <summary>A key on its way to a device. Whatever prints or stores it gets the mask.</summary>
internal class Secret(byte[] bytes)
{
    public const string Mask = SecretShapes.Hidden;

    private static readonly Regex Reference = new(
        @"^(?:\$?env:(?<name>.*)|\$\{env:(?<name>.*)\}|%(?<name>[A-Za-z_]\w*)%)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    public byte[] Bytes => bytes;

    /// <summary>The environment variable that a text such as env:SITE_KEY names. Null for any other value.</summary>
    public static string? VariableIn(object? value) =>
        value is string text && Reference.Match(text) is { Success: true } match ? match.Groups["name"].Value : null;

    /// <summary>The text of a SecureString, of an environment variable, or as it was given.</summary>
    public static string Reveal(object? value, string name)
    {
        if (value is SecureString secure)
        {
            return new NetworkCredential("", secure).Password;
        }

        if (VariableIn(value) is not { } variable)
        {
            return Values.Format(value);
        }

        var cause = $"{name} names the environment variable '{Values.Shorten(variable)}', which is not set.";
        return Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
            ? text
            : throw RadioException.Argument(cause);
    }

    /// <summary>What a row may show of a secret: the name of its variable, or a SecureString.</summary>
    public static object? Conceal(object? value) =>
        value is string text && VariableIn(text) is null ? new NetworkCredential("", text).SecurePassword : value;

    public sealed override string ToString() => Mask;

    public sealed override bool Equals(object? obj) => obj is Secret other && other.Bytes.SequenceEqual(bytes);

    public sealed override int GetHashCode() => bytes.Length;
}

/// <summary>The code on a device's label, with which a network takes it in.</summary>
internal sealed class JoinCode(string identity, byte[] key) : Secret(key)
{
    public string Identity => identity;
}
