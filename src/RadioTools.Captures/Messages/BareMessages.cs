namespace RadioTools;

/// <summary>Turns chunks into messages without framing, whose ends only the layout shows.</summary>
internal sealed class BareMessages(Codec codec, CaptureRules rules, LineTally unused, Action<Chunk, string> fail)
{
    /// <summary>No message is longer, so the rest of a longer block need not be kept.</summary>
    private const int MostKept = 1024;

    private readonly DuplicateMessageFilter _duplicates = new();

    /// <summary>The width at which this file has been seen to wrap a message.</summary>
    private int? _wrapWidth;

    public IEnumerable<RadioMessage> Read(IEnumerable<Chunk> chunks)
    {
        foreach (var block in Blocks(chunks))
        {
            if (block.Fault is not null)
            {
                fail(block, block.Fault);
            }
            else if (block.IsCutShort || (block.MayBeRemark && !block.IsDotted) || !rules.IsMessage(block.Bytes))
            {
                unused.Skip(block);
            }
            else if (_duplicates.IsFirstCopy(block))
            {
                var message = codec.Read(block.Bytes, block.Way);
                message.UtcTime = block.Time;
                yield return message;
            }
        }
    }

    private IEnumerable<Chunk> Blocks(IEnumerable<Chunk> chunks)
    {
        Chunk? block = null;
        var widthAbove = 0;
        foreach (var row in chunks)
        {
            var isUnderFullRow = widthAbove == _wrapWidth;
            var isTail = block is not null && Continues(block, row, isUnderFullRow);
            _wrapWidth = isTail ? widthAbove : _wrapWidth;
            widthAbove = row.Bytes.Length;
            if (block is not null && isTail)
            {
                block = block with
                {
                    Bytes = block.Bytes.Length > MostKept ? block.Bytes : [.. block.Bytes, .. row.Bytes],
                    Lines = block.Lines + row.Lines,
                    IsCutShort = row.IsCutShort || block.Bytes.Length > MostKept,
                };
                continue;
            }

            if (block is not null)
            {
                yield return block;
            }

            block = row;
        }

        if (block is not null)
        {
            yield return block;
        }
    }

    /// <summary>Where the layout does not tell, a row continues the block if either is no message alone.</summary>
    private bool Continues(Chunk block, Chunk row, bool isUnderFullRow)
    {
        if (row.Continuation is Continuation.None or Continuation.Certain)
        {
            return row.Continuation == Continuation.Certain;
        }

        if (row.Continuation == Continuation.Likely)
        {
            return block.Lines > 1 || !(rules.IsEvident(row.Bytes, row.Way) && rules.IsWhole(block.Bytes));
        }

        // Where long messages are known to be wrapped, few end just at the end of a row.
        if (isUnderFullRow && row.Label == block.Label && row.Time == block.Time)
        {
            return rules.EvidentWay(row.Bytes) == Way.Unknown || !rules.IsWhole(block.Bytes);
        }

        var standsAlone = rules.IsMessage(row.Bytes);
        if (!rules.IsMessage(block.Bytes))
        {
            return !standsAlone;
        }

        byte[] joined = [.. block.Bytes, .. row.Bytes];
        if (!rules.IsWhole(block.Bytes))
        {
            return !standsAlone || row.Continuation == Continuation.Possible || rules.IsWhole(joined);
        }

        var isTail = !standsAlone || (row.Continuation == Continuation.Possible && !rules.IsWhole(row.Bytes));
        return isTail && (rules.IsWhole(joined) || (!standsAlone && block.Bytes.Length >= HexRow.UsualWidth));
    }
}
