#if NET
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace RadioTools;

/// <summary>Our side of one connection's TLS: the certificates of both ends, and why either was refused.</summary>
internal sealed class TlsClient(string host, Login login)
{
    private readonly CertificateCheck _check = new(host, login);
    private readonly X509Certificate2Collection? _authorities = CertificateFiles.ReadAuthorities(login);
    private readonly List<X509Certificate2> _own = CertificateFiles.ReadClient(login);
    private volatile bool _hasSeenServer;
    private volatile bool _wasAskedInVain;

    /// <inheritdoc cref="CertificateCheck.Objection"/>
    public string? Objection => _check.Objection;

    public SslClientAuthenticationOptions Options()
    {
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host,

            // A site's own authority seldom publishes revocations that a gateway's network can reach.
            CertificateRevocationCheckMode = X509RevocationMode.NoCheck,
            CertificateChainPolicy = PrivateTrust(),

            // A resumed session would keep the certificate of an earlier login.
            AllowTlsResume = false,
            RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
            {
                _hasSeenServer = true;
                return _check.Accepts(certificate, chain, errors);
            },
        };
        if (_own is [var own, ..])
        {
            options.ClientCertificateContext = SslStreamCertificateContext.Create(
                own,
                [.. _own.Skip(1)],
                offline: true
            );
            return options;
        }

        // This is also called before the server has spoken, and then with no certificate of the server's.
        options.LocalCertificateSelectionCallback = (_, _, _, server, _) =>
        {
            _wasAskedInVain |= server is not null;
            return null!;
        };
        return options;
    }

    /// <summary>
    /// For a connection that the server ended before it answered. Under TLS 1.3 it judges our certificate only after
    /// the handshake, and its alert can be lost with the connection.
    /// </summary>
    /// <returns>Null unless a client certificate is the likely cause.</returns>
    public string? ExplainHangUp(string cause)
    {
        if (_wasAskedInVain)
        {
            return $"The server asked for a client certificate, and refused the connection without one ({cause}). "
                + "Give one with -ClientCertificate.";
        }

        var isAlert = cause.Contains("alert") && (cause.Contains("certificate") || cause.Contains("unknown ca"));
        if (_own is not [var own, ..] || !(isAlert || _hasSeenServer))
        {
            return null;
        }

        var verdict = isAlert ? "refused" : "ended the connection, and has probably refused";
        var remedy = CertificateCheck.DescribeDates(own) is { } dates
            ? $"It {dates}."
            : $"Check that the server trusts its issuer, '{own.Issuer}'.";
        return $"The server {verdict} the client certificate '{own.Subject}' ({cause}). {remedy}";
    }

    private X509ChainPolicy? PrivateTrust()
    {
        if (_authorities is null)
        {
            return null;
        }

        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(_authorities);
        policy.ExtraStore.AddRange(_authorities);
        return policy;
    }
}
#endif
