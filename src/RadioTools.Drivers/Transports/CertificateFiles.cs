using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace RadioTools;

/// <summary>Reads the certificates that a login names. Each connection does so anew, and finds a renewed one.</summary>
internal static class CertificateFiles
{
    private const string PemStart = "-----BEGIN ";
    private const int LargestFile = 1024 * 1024;

    /// <summary>A key that was pasted in place of its path must not be quoted.</summary>
    public static string CheckPath(string path) =>
        path.Contains(PemStart)
            ? throw RadioException.Argument("Give the path of a certificate's or a key's file, and not its text.")
            : path;

    /// <summary>Refuses a login whose files cannot be used, without connecting.</summary>
    public static void Check(Login login)
    {
        ReadAuthorities(login);
        ReadClient(login);
    }

    /// <returns>Null where the system's authorities apply.</returns>
    public static X509Certificate2Collection? ReadAuthorities(Login login)
    {
        if (login.CaCertificatePath is not { } path)
        {
            return null;
        }

        var bytes = ReadBytes(path);
        return Decode(path, "It must hold certificates, as PEM or DER.", () =>
            IsPem(bytes) ? ReadPem(bytes) : [new X509Certificate2(bytes)]
        );
    }

    /// <returns>The certificate with its key, and then the others of its file. Empty where there is none.</returns>
    public static List<X509Certificate2> ReadClient(Login login)
    {
        if (login.ClientCertificatePath is { } path)
        {
            var bytes = ReadBytes(path);
            return IsPem(bytes) ? ReadPemWithKey(path, bytes, login) : ReadPfx(path, bytes, login);
        }

        if (login.HasKeyOptions)
        {
            throw RadioException.Argument("A key's file or password needs the path of its ClientCertificate.");
        }

        return login.ClientCertificate switch
        {
            null => [],
            { HasPrivateKey: true } certificate => [certificate],
            _ => throw RadioException.Argument("The client certificate has no private key. Give one that has."),
        };
    }

    private static List<X509Certificate2> ReadPfx(string path, byte[] bytes, Login login)
    {
        if (login.ClientKeyPath is not null)
        {
            throw RadioException.Argument($"ClientKeyPath goes with a PEM certificate, and {path} is none.");
        }

        const string Remedy = "It must be a PEM or a PFX file. If it has a password, check ClientCertificatePassword.";
        var all = new X509Certificate2Collection();
        return Decode(path, Remedy, () =>
        {
            all.Import(bytes, login.ClientCertificatePassword, X509KeyStorageFlags.DefaultKeySet);
            var ownFirst = all.Cast<X509Certificate2>().OrderByDescending(found => found.HasPrivateKey).ToList();
            return ownFirst is [{ HasPrivateKey: true }, ..]
                ? ownFirst
                : throw new CryptographicException("it has no private key");
        });
    }

#if NET
    private static X509Certificate2Collection ReadPem(byte[] bytes)
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPem(Encoding.UTF8.GetString(bytes));
        return all.Count > 0 ? all : throw new CryptographicException("it has no certificate");
    }

    /// <summary>The key is in the file that was named, or with the certificate, or in a .key file beside it.</summary>
    private static List<X509Certificate2> ReadPemWithKey(string path, byte[] bytes, Login login)
    {
        const string KeyLabel = "PRIVATE KEY-----";
        var text = Encoding.UTF8.GetString(bytes);
        var beside = Path.ChangeExtension(path, ".key");
        var keyPath = login.ClientKeyPath ?? (!text.Contains(KeyLabel) && File.Exists(beside) ? beside : path);
        var key = Encoding.UTF8.GetString(ReadBytes(keyPath));
        if (!key.Contains(KeyLabel))
        {
            throw RadioException.Argument($"{keyPath} has no private key. Name the key's PEM file with ClientKeyPath.");
        }

        var isEncrypted = key.Contains("ENCRYPTED " + KeyLabel);
        if (isEncrypted && login.ClientCertificatePassword is null)
        {
            throw RadioException.Argument($"The key in {keyPath} is encrypted. Give its ClientCertificatePassword.");
        }

        if (key.Contains("Proc-Type: 4,ENCRYPTED"))
        {
            throw RadioException.Argument(
                $"The key in {keyPath} is encrypted in OpenSSL's old form, which cannot be read. "
                    + "Convert it with: openssl pkcs8 -topk8 -in old.key -out new.key"
            );
        }

        const string Remedy = "Check that the key is this certificate's and, if it has one, ClientCertificatePassword.";
        return Decode<List<X509Certificate2>>(path, Remedy, () =>
        {
            using var pair = isEncrypted
                ? X509Certificate2.CreateFromEncryptedPem(text, key, login.ClientCertificatePassword)
                : X509Certificate2.CreateFromPem(text, key);

            // The TLS of Windows cannot use a key that was read from PEM until it has been through a PFX.
            return [new X509Certificate2(pair.Export(X509ContentType.Pfx)), .. ReadPem(bytes).Skip(1)];
        });
    }
#else
    private static X509Certificate2Collection ReadPem(byte[] bytes) => [new X509Certificate2(bytes)];

    private static List<X509Certificate2> ReadPemWithKey(string path, byte[] bytes, Login login) =>
        throw RadioException.Unsupported(
            $"Windows PowerShell 5.1 cannot read the key of a PEM file such as {path}. Use a PFX file, or PowerShell 7."
        );
#endif

    private static bool IsPem(byte[] bytes) => Encoding.ASCII.GetString(bytes).Contains(PemStart);

    private static byte[] ReadBytes(string path) => UserFiles.Guard(path, "read", () =>
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            return reader.ReadBytes(LargestFile);
        });

    private static T Decode<T>(string path, string remedy, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw RadioException.Argument($"Cannot use {path}: {error.Message.TrimEnd('.')}. {remedy}");
        }
    }
}
