using System.Collections.Concurrent;

namespace RadioTools.Dpa;

/// <summary>
/// What other clients of a gateway can change unseen: the coordinator's parameters, and the devices that the port
/// has come to know. On a port that is not shared, nothing here makes a request.
/// </summary>
internal sealed class DpaSharing(DpaClient client)
{
    private readonly List<DpaTemporarySettings> _held = [];

    /// <summary>For each device, the call that last enumerated it. Each cmdlet's call has a token of its own.</summary>
    private readonly ConcurrentDictionary<int, CancellationToken> _enumeratedIn = new();

    /// <summary>The settings of this thread's innermost job. Null where nobody else can change them.</summary>
    public DpaTemporarySettings? Settings
    {
        get
        {
            lock (_held)
            {
                return _held.FindLast(settings => settings.ThreadId == Environment.CurrentManagedThreadId);
            }
        }
    }

    private bool IsShared => client.Link.Transport.IsShared;

    public void Hold(DpaTemporarySettings settings)
    {
        lock (_held)
        {
            if (IsShared && !_held.Contains(settings))
            {
                _held.Add(settings);
            }
        }
    }

    public void Release(DpaTemporarySettings settings)
    {
        lock (_held)
        {
            _held.Remove(settings);
        }
    }

    /// <summary>Another client may have updated or replaced a device, so its enumeration holds for one call.</summary>
    public bool IsStale(Job job, int node) =>
        IsShared && job.Token.CanBeCanceled && !(_enumeratedIn.TryGetValue(node, out var call) && call == job.Token);

    public DpaEnumerationResponse Device(Job job, int node)
    {
        var device = client.Codec.Device(node);
        if (device is null)
        {
            device = DpaEnumeration.Read(client, job, node);
        }
        else if (IsStale(job, node))
        {
            client.Link.TryPrecaution(() => device = DpaEnumeration.Read(client, job, node));
        }

        if (IsStale(job, node))
        {
            _enumeratedIn[node] = job.Token;
        }

        return device;
    }

    /// <summary>The types of a node's sensors. A shared port asks for them before each reading.</summary>
    public byte[] SensorTypes(Job job, int node)
    {
        byte[] Enumerate() => client.Ask(job, node, DpaPeripheral.Sensor, "Enumerate").Data;
        if (!client.Codec.SensorTypes.TryGetValue(node, out var types))
        {
            return Enumerate();
        }

        if (IsShared)
        {
            client.Link.TryPrecaution(() => types = Enumerate());
        }

        return types;
    }

    /// <summary>A response's DPA value has no known type until <see cref="ConfirmDpaValue"/> has given it one.</summary>
    public void Heard(RadioMessage message)
    {
        if (IsShared && message is DpaResponse response)
        {
            response.DpaValueType = null;
        }
    }

    /// <summary>Only a DPA parameter that the user chose is worth the requests that confirm it.</summary>
    public void ForgetDpaParameter() => client.Codec.DpaParam = IsShared ? null : client.Codec.DpaParam;

    /// <summary>Sets the user's DPA parameter again, to see whether it still held for a response.</summary>
    public void ConfirmDpaValue(DpaMessage answer)
    {
        // A request in between would overwrite the rest of an FRC's result.
        if (
            !IsShared
            || client.Codec.DpaParam is not { } chosen
            || answer is not DpaResponse response
            || response is DpaFrcResponse or DpaPreviousValueResponse
        )
        {
            return;
        }

        var hasHeld = true;
        void Check()
        {
            var found = SwapDpaParameter(chosen);
            hasHeld = found == chosen;
            if (!hasHeld)
            {
                SwapDpaParameter(found);
            }
        }

        if (Job.Succeeds(() => client.Link.TryPrecaution(Check)) && hasHeld)
        {
            response.DpaValueType = DpaFields.ValueTypes[chosen & 3];
            return;
        }

        ForgetDpaParameter();
    }

    /// <summary>Only the reply tells the old value, so this short exchange is not interrupted.</summary>
    private int SwapDpaParameter(int value)
    {
        var draft = DpaDraft.Create(DpaAddress.Coordinator, DpaPeripheral.Coordinator, "SetDpaParams", [(byte)value]);
        return client.Send(Job.None, draft).Data[0];
    }
}
