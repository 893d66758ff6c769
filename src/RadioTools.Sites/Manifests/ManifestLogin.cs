namespace RadioTools;

/// <summary>The columns that get a row in at its gateway. They name each secret by an environment variable.</summary>
internal static class ManifestLogin
{
    /// <summary>Notes every fault, also a variable that is not set, so that no run stops half way for it.</summary>
    /// <param name="resolve">Finds a file that the row names.</param>
    public static Endpoint Add(Endpoint endpoint, ManifestCells cells, PortOpener opener, Func<string, string> resolve)
    {
        void Take(string column, Func<string, Login> parse) =>
            endpoint = cells.Optional(column, (endpoint.Name, endpoint.Login), value =>
                With(endpoint, parse(Values.Format(value)))
            ) ?? endpoint;

        Take("TokenVariable", text => new() { TokenVariable = text });
        Take("UserName", text => new() { UserName = text });
        Take("PasswordVariable", text => new() { PasswordVariable = text });
        Take("CertificateThumbprint", text => new() { Thumbprint = CertificateCheck.ParsePin(text) });
        Take("CaCertificatePath", text => new() { CaCertificatePath = text });
        Take("ClientCertificate", text => new() { ClientCertificatePath = text });
        Take("ClientKeyPath", text => new() { ClientKeyPath = text });
        Take("ClientCertificatePasswordVariable", text => new() { ClientCertificatePasswordVariable = text });
        if (endpoint.Login != Login.None && endpoint.Scheme.OnlyFamily is not null)
        {
            Endpoint Located() => endpoint.With(endpoint.Login.WithFullPaths(resolve));
            endpoint = cells.Parse("Port", (endpoint.Login, resolve("")), _ => Remember(Located(), opener)) ?? endpoint;
        }

        return endpoint;
    }

    private static Endpoint With(Endpoint endpoint, Login part)
    {
        part.WithSecrets();
        return endpoint.With(part);
    }

    private static Endpoint Remember(Endpoint endpoint, PortOpener opener)
    {
        CertificateFiles.Check(endpoint.Login.WithSecrets());
        return opener.Remember(endpoint)
            ? endpoint
            : throw RadioException.Argument("Its login differs from that of an earlier row on the same gateway.");
    }
}
