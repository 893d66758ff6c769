using System.Net;
using System.Security;
using System.Security.Cryptography.X509Certificates;

namespace RadioTools.Cmdlets;

/// <summary>Turns the parameters that get a client in at a server into a <see cref="Login"/>.</summary>
internal static class Logins
{
    public static Login Of(SecureString? token, PSCredential? credential, string? thumbprint)
    {
        var hasUser = credential is not null && credential != PSCredential.Empty;
        return new()
        {
            Token = Reveal(token),
            UserName = hasUser ? credential!.UserName : null,
            Password = hasUser ? Reveal(credential!.Password) : null,
            Thumbprint = thumbprint,
        };
    }

    /// <param name="certificate">A certificate, or the path of one: a file's, or one on the Cert: drive.</param>
    /// <param name="findInStore">Gives the certificate at a path on the Cert: drive.</param>
    public static Login WithClient(
        this Login login,
        object? certificate,
        SecureString? password,
        Func<string, object?> findInStore
    )
    {
        var given = Input.Base(certificate);
        if (given is string text && text.StartsWith("Cert:", StringComparison.OrdinalIgnoreCase))
        {
            given = Input.Base(findInStore(text)) ?? throw RadioException.Argument($"There is no certificate {text}.");
        }

        login = login with { ClientCertificatePassword = Reveal(password) };
        return given switch
        {
            null => login,
            X509Certificate2 ready => login with { ClientCertificate = ready },
            string or FileInfo or PathInfo => login with { ClientCertificatePath = PathOf(given) },
            _ => throw RadioException.Argument("-ClientCertificate takes a certificate, or a PFX or PEM file's path."),
        };
    }

    private static string PathOf(object file) => (file as FileInfo)?.FullName ?? Values.Format(file);

    private static string? Reveal(SecureString? secret) =>
        secret is null ? null : new NetworkCredential("", secret).Password;
}

/// <summary>Takes plain text too. PowerShell's own refusal of it would quote the secret.</summary>
internal sealed class SecretTextAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Input.Base(inputData) switch
        {
            SecureString { Length: > 0 } secret => secret,
            string { Length: > 0 } text => new NetworkCredential("", text).SecurePassword,
            _ => throw new ArgumentTransformationMetadataException(
                "Give a SecureString or text, and not an empty one."
            ),
        };
}
