using System.Security.Cryptography.X509Certificates;

namespace RadioTools;

/// <summary>What gets a client in at a server, and tells it that the server is the right one.</summary>
internal sealed record Login
{
    public static readonly Login None = new();

    public string? Token { get; init; }

    /// <summary>The environment variable that holds the token. Unlike the token, it may be stored.</summary>
    public string? TokenVariable { get; init; }

    public string? UserName { get; init; }

    public string? Password { get; init; }

    public string? PasswordVariable { get; init; }

    /// <summary>Pins the server's certificate, in place of the usual checks.</summary>
    public string? Thumbprint { get; init; }

    /// <summary>A file of the authorities that may sign the server's certificate, in place of the system's.</summary>
    public string? CaCertificatePath { get; init; }

    public X509Certificate2? ClientCertificate { get; init; }

    /// <summary>A PFX or PEM file. Unlike the certificate itself, its path may be stored.</summary>
    public string? ClientCertificatePath { get; init; }

    public string? ClientKeyPath { get; init; }

    public string? ClientCertificatePassword { get; init; }

    public string? ClientCertificatePasswordVariable { get; init; }

    public bool HasClientCertificate => ClientCertificate is not null || ClientCertificatePath is not null;

    public bool HasKeyOptions =>
        (ClientKeyPath ?? ClientCertificatePassword ?? ClientCertificatePasswordVariable) is not null;

    public bool HasToken => (Token ?? TokenVariable) is not null;

    public bool HasUser => (UserName ?? Password ?? PasswordVariable) is not null;

    /// <summary>This login, with its gaps filled from another.</summary>
    public Login Or(Login other)
    {
        var token = HasToken ? this : other;
        var password = (Password ?? PasswordVariable) is not null ? this : other;
        var client = HasClientCertificate ? this : other;
        return new()
        {
            Token = token.Token,
            TokenVariable = token.TokenVariable,
            UserName = UserName ?? other.UserName,
            Password = password.Password,
            PasswordVariable = password.PasswordVariable,
            Thumbprint = Thumbprint ?? other.Thumbprint,
            CaCertificatePath = CaCertificatePath ?? other.CaCertificatePath,
            ClientCertificate = client.ClientCertificate,
            ClientCertificatePath = client.ClientCertificatePath,
            ClientKeyPath = ClientKeyPath ?? other.ClientKeyPath,
            ClientCertificatePassword = ClientCertificatePassword ?? other.ClientCertificatePassword,
            ClientCertificatePasswordVariable = ClientCertificatePasswordVariable
                ?? other.ClientCertificatePasswordVariable,
        };
    }

    /// <summary>A reconnect or a rollback must find the files from any folder.</summary>
    public Login WithFullPaths(Func<string, string> resolve)
    {
        string? Full(string? path) => path is null ? null : resolve(CertificateFiles.CheckPath(path));
        return this with
        {
            CaCertificatePath = Full(CaCertificatePath),
            ClientCertificatePath = Full(ClientCertificatePath),
            ClientKeyPath = Full(ClientKeyPath),
        };
    }

    /// <summary>Reads the variables, as each connection does anew.</summary>
    public Login WithSecrets() =>
        this with
        {
            Token = Token ?? Read(TokenVariable, nameof(TokenVariable)),
            Password = Password ?? Read(PasswordVariable, nameof(PasswordVariable)),
            ClientCertificatePassword = ClientCertificatePassword
                ?? Read(ClientCertificatePasswordVariable, nameof(ClientCertificatePasswordVariable)),
        };

    /// <summary>A record would print its secrets.</summary>
    public override string ToString() => nameof(Login);

    // The message leaves the variable's name out, because the secret itself may stand in its place.
    private static string? Read(string? variable, string option)
    {
        if (variable is null)
        {
            return null;
        }

        var unset =
            $"The environment variable that {option} names is not set. "
            + "Give the name of a variable there, and put the secret in that variable.";
        return Environment.GetEnvironmentVariable(variable) is { Length: > 0 } secret
            ? secret
            : throw RadioException.Argument(unset);
    }
}
