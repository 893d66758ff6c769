using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RadioTools;

/// <summary>Judges a server's certificate: by a trusted authority and the host's name, or by a pin.</summary>
internal sealed class CertificateCheck(string host, Login login)
{
    private const int Sha1Digits = 40;
    private const int Sha256Digits = 64;
    private const string AlternativeNames = "2.5.29.17";

    private const X509ChainStatusFlags UnknownIssuer =
        X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain;

    private readonly string? _pin = login.Thumbprint is null ? null : ParsePin(login.Thumbprint);

    /// <summary>Why the certificate was refused, and what to do. Null when none was.</summary>
    public string? Objection { get; private set; }

    /// <summary>Takes a thumbprint as certificate viewers and openssl print it.</summary>
    public static string ParsePin(string text)
    {
        var digits = HexText.Format(HexText.TryParse(text, out _) ?? [], "");
        return digits.Length is Sha1Digits or Sha256Digits
            ? digits
            : throw RadioException.Argument("A certificate's thumbprint has 40 hex digits (SHA-1) or 64 (SHA-256).");
    }

    /// <returns>Null for a certificate that is valid now.</returns>
    public static string? DescribeDates(X509Certificate2 certificate)
    {
        static string Day(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        if (DateTime.Now > certificate.NotAfter)
        {
            return $"expired on {Day(certificate.NotAfter)}";
        }

        return DateTime.Now < certificate.NotBefore ? $"is not valid until {Day(certificate.NotBefore)}" : null;
    }

    public bool Accepts(X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (certificate is null)
        {
            Objection = "The server showed no certificate, so nothing was sent.";
            return false;
        }

        var sha1 = certificate.GetCertHashString();
        if (_pin is null ? errors == SslPolicyErrors.None : _pin == sha1 || _pin == Sha256Of(certificate))
        {
            return true;
        }

        using var shown = new X509Certificate2(certificate);
        List<(string Cause, string Remedy)> faults = _pin is null
            ? [.. Faults(shown, chain, errors)]
            : [("is not the one that was pinned", "")];
        Objection =
            $"The server's certificate {string.Join(" and ", faults.Select(fault => fault.Cause))}, "
            + $"so nothing was sent. {string.Concat(faults.Select(fault => fault.Remedy))}Its thumbprint is {sha1}. "
            + "If the gateway itself shows that same one, you can pin it with -CertificateThumbprint.";
        return false;
    }

    private IEnumerable<(string Cause, string Remedy)> Faults(
        X509Certificate2 certificate,
        X509Chain? chain,
        SslPolicyErrors errors
    )
    {
        var flags = (chain?.ChainStatus ?? []).Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status);
        if (flags.HasFlag(X509ChainStatusFlags.NotTimeValid))
        {
            var dates = DescribeDates(certificate) ?? "has an authority whose own has expired or is not yet valid";
            yield return (dates, "Have it renewed, or check this computer's clock. ");
        }

        if ((flags & UnknownIssuer) != 0)
        {
            var remedy = login.CaCertificatePath is { } path
                ? $"Check that {path} holds the root of that authority. "
                : "Give that authority's certificate with -CaCertificatePath. ";
            yield return ($"is not trusted, as its issuer '{Quote(certificate.Issuer)}' is unknown", remedy);
        }

        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            var names = certificate.Extensions[AlternativeNames]?.Format(multiLine: false) ?? certificate.Subject;
            yield return ($"does not name the host {host}, but '{Quote(names)}'", "Connect by a name that it has. ");
        }

        var others = flags & ~(UnknownIssuer | X509ChainStatusFlags.NotTimeValid);
        if (others != 0 || (flags == 0 && errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors)))
        {
            yield return ($"is not trusted ({(others != 0 ? others : errors)})", "");
        }
    }

    private static string Quote(string text) => Printable.Escape(UserFiles.Abridge(text));

    private static string Sha256Of(X509Certificate certificate)
    {
#if NET
        return certificate.GetCertHashString(HashAlgorithmName.SHA256);
#else
        using var hash = SHA256.Create();
        return HexText.Format(hash.ComputeHash(certificate.GetRawCertData()), "");
#endif
    }
}
