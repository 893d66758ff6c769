namespace RadioTools;

/// <summary>Writes whole frames. Its lock keeps a request and an answer from the reader's thread apart.</summary>
internal sealed class Sender(Link link)
{
    private readonly object _writing = new();

    /// <summary>Wraps each write, for a handshake on the control lines.</summary>
    public Action<byte[]>? WriteThrough { get; set; }

    public double LastRequestAt { get; private set; }

    /// <summary>When the port's last answer or acknowledgement has left the wire.</summary>
    public double LastAnswerAt { get; private set; } = double.NegativeInfinity;

    public RadioMessage Send(RadioMessage message)
    {
        link.ThrowIfDown();
        lock (_writing)
        {
            link.Transport.Admit(message);
            if (message.Kind is Kinds.Request or Kinds.Text or Kinds.Control)
            {
                LastRequestAt = link.Now;
            }
            else
            {
                LastAnswerAt = link.Now + link.WireMs(message.Bytes.Length);
            }

            link.Recorder.Record(message);
            link.Statistics.FramesSent++;
            link.Statistics.BytesSent += message.Bytes.Length;
            link.OwnWrites.Add(message);
            Write(message.Bytes);
        }

        return message;
    }

    private void Write(byte[] bytes)
    {
        try
        {
            (WriteThrough ?? link.Transport.Write)(bytes);
        }
        catch (Exception error) when (Transport.IsLinkFault(error))
        {
            link.Lost(error.Message);
            link.ThrowIfDown();
        }
    }
}
