namespace RadioTools;

/// <summary>Gives a job its port: the one that the user has open, which is left open, or else one of its own.</summary>
internal sealed class PortLender(PortOpener opener, IReadOnlyList<RadioPort> openPorts)
{
    private readonly PatientOpener _patient = new(opener);

    public PortOpener Opener => opener;

    public IReadOnlyList<RadioPort> OpenPorts => openPorts;

    /// <summary>For a look at a port that may well not be there, so that nothing is waited for.</summary>
    public Loan Lend(PortSettings settings, CancellationToken token) => Lend(settings, new Job { Token = token });

    public Loan Lend(PortSettings settings, Job job)
    {
        var borrowed = openPorts.FirstOrDefault(port =>
            port.Protocol == settings.Protocol && port.Endpoint.Equals(settings.Endpoint)
        );
        return borrowed is null ? new(_patient.Open(settings, job), isOwn: true) : new(borrowed, isOwn: false);
    }

    internal sealed class Loan(RadioPort port, bool isOwn) : IDisposable
    {
        public RadioPort Port => port;

        public void Dispose()
        {
            if (isOwn)
            {
                port.Dispose();
            }
        }
    }
}
