using System.Collections.Concurrent;

namespace RadioTools.Wavecard;

/// <summary>The local card's parameters.</summary>
internal sealed class WavecardCard(Link link, WavecardSerial serial)
{
    private readonly ConcurrentDictionary<string, object> _known = new();

    /// <summary>False while the card may hold a route that this connection did not give it.</summary>
    public bool IsRouteOurs { get; set; }

    public static byte[] Encode(WavecardParameterSpec spec, object? value)
    {
        if (spec.WriteCommand is null)
        {
            throw RadioException.Argument($"{spec.Name} is set at the factory and cannot be written.");
        }

        var data = spec.Field.Write(value);
        return spec.Field.Allows(data.Length)
            ? data
            : throw Values.Refuse(value, spec.Name, $"{spec.Field.MinSize} to {spec.Field.MaxSize} bytes");
    }

    public void Forget() => _known.Clear();

    /// <summary>A parameter that timing depends on, read once.</summary>
    public T Known<T>(Job job, WavecardParameterSpec spec)
    {
        if (_known.TryGetValue(spec.Name, out var known))
        {
            return (T)known;
        }

        if (Read(serial.ForCard(job), spec).Value is { } value)
        {
            return (T)value;
        }

        var message =
            $"The card's {spec.Name} has a value that its handbook does not define. "
            + "Set it with Set-WavecardParameter.";
        throw link.Error(RadioErrorId.InvalidReply, message);
    }

    /// <summary>As <see cref="Known{T}"/>, for a parameter that older firmware lacks.</summary>
    public int KnownOr(Job job, WavecardParameterSpec spec, int assumed)
    {
        if (!_known.ContainsKey(spec.Name) && ReadIfPresent(serial.ForCard(job), spec) is null)
        {
            _known[spec.Name] = assumed;
        }

        return Known<int>(job, spec);
    }

    /// <summary>A route that an earlier program wrote and did not use would relay our next frame.</summary>
    public void ClearForeignRoute(Job job)
    {
        if (IsRouteOurs)
        {
            return;
        }

        link.TryPrecaution(() =>
        {
            if (ReadIfPresent(serial.ForCard(job), WavecardParameters.RelayRoute)?.Data is not [0])
            {
                Write(job, WavecardParameters.RelayRoute, [0]);
            }
        });
        IsRouteOurs = true;
    }

    public WavecardParameter Read(Job job, WavecardParameterSpec spec)
    {
        if (spec == WavecardParameters.BaudRate && link.Transport.BaudRate is { } rate)
        {
            // The card cannot be asked, but it answers at one rate only.
            serial.Request(job, WavecardCommands.Firmware, []);
            return new(spec, spec.Field.Write(rate), link.Port);
        }

        if (spec.ReadCommand is not { } command)
        {
            throw RadioException.Unsupported($"{spec.Name} cannot be read from the card on this port.");
        }

        var isOfUnknownSize = spec.Number is { } number && WavecardParameters.Numbered(number) is null;
        var valueAt = isOfUnknownSize && RepeatsNumber(job) ? 2 : 1;
        var answer = serial.Demand(job, command, spec.Prefix, $"read {spec.Name}");
        var data = spec.ValueIn(answer.Status is null ? answer.Data : [.. answer.Data.Skip(valueAt)]);
        var parameter = new WavecardParameter(spec, data, link.Port);
        if (data is null || (parameter.Value is null && spec.Field.Step > 1))
        {
            var message = $"'{answer.Hex}' is not a value of {spec.Name}. {WavecardSerial.AskAgain}";
            throw link.Error(RadioErrorId.InvalidReply, message, answer);
        }

        if (parameter.Value is not null)
        {
            _known[spec.Name] = parameter.Value;
        }

        return parameter;
    }

    /// <summary>Null where this card refuses: a 500 mW card has no TxPower, and a hopping one no Channel.</summary>
    public WavecardParameter? ReadIfPresent(Job job, WavecardParameterSpec spec)
    {
        try
        {
            return Read(job, spec);
        }
        catch (RadioException error) when (error.ErrorId is RadioErrorId.DeviceRejected or RadioErrorId.Unsupported)
        {
            return null;
        }
    }

    public WavecardParameter WriteAndVerify(Job job, WavecardParameterSpec spec, byte[] data)
    {
        using var turn = link.Begin(job);
        Write(job, spec, data);
        if (spec.ReadCommand is null && spec != WavecardParameters.BaudRate)
        {
            job.Warn($"The card accepted {spec.Name}, but it cannot be read back, so it is unverified.");
            return new(spec, data, link.Port);
        }

        var actual = Read(job, spec);
        if (actual.Data.SameAs(data))
        {
            return actual;
        }

        var message =
            $"The card accepted {spec.Name} = {Values.Format(spec.Field.Read(data))}, "
            + $"but reads back {Values.Format(actual.Value)}. Check that its model and band support that value.";
        throw link.Error(RadioErrorId.VerifyFailed, message, actual);
    }

    public void Write(Job job, WavecardParameterSpec spec, byte[] data, bool isUrgent = false)
    {
        _known.TryRemove(spec.Name, out _);
        if (spec == WavecardParameters.BaudRate)
        {
            new WavecardBaudChange(link, serial).Run(job, data);
            return;
        }

        var isRoute = spec == WavecardParameters.RelayRoute;
        if (isRoute)
        {
            IsRouteOurs = false;
            job = serial.ForCard(job);
        }

        byte[] request = [.. spec.Prefix, .. data];
        serial.Demand(job, spec.WriteCommand!.Value, request, $"write {spec.Name}", new(IsUrgent: isUrgent));
        IsRouteOurs |= isRoute;
    }

    /// <summary>Gives a parameter another value for the length of a job. Disposing puts the old one back.</summary>
    /// <returns>Null when the card has that value already.</returns>
    public IDisposable? Borrow(Job job, WavecardParameterSpec spec, Func<object?, object> change)
    {
        job = serial.ForCard(job);
        var old = Read(job, spec);
        var wanted = spec.Field.Write(change(old.Value));
        if (wanted.SameAs(old.Data))
        {
            return null;
        }

        var loan = new Loan(() => PutBack(job, spec, old.Data));
        try
        {
            Write(job, spec, wanted);
            return loan;
        }
        catch
        {
            loan.Dispose();
            throw;
        }
    }

    public void PutBack(Job job, WavecardParameterSpec spec, byte[] data)
    {
        var what = $"put {spec.Name} back to '{Values.Format(spec.Field.Read(data))}'";
        link.CleanUp(job, what, cleanup => Write(cleanup, spec, data, isUrgent: true));
    }

    /// <summary>Whether replies repeat the parameter's number. The address tells, since its size is known.</summary>
    private bool RepeatsNumber(Job job)
    {
        var address = WavecardParameters.RadioAddress;
        var answer = serial.Demand(job, WavecardCommands.ReadParameter, address.Prefix, $"read {address.Name}");
        return answer.Data.Length > 1 + WavecardAddress.Size;
    }

    private sealed class Loan(Action giveBack) : IDisposable
    {
        public void Dispose() => giveBack();
    }
}
