namespace RadioTools;

/// <summary>A table-driven CRC of up to 16 bits with no final XOR.</summary>
internal sealed class Crc
{
    private readonly ushort[] _table = new ushort[256];
    private readonly bool _reflected;
    private readonly int _initial;

    /// <param name="polynomial">Already reversed when the CRC is reflected.</param>
    public Crc(int polynomial, int initial, bool reflected)
    {
        _reflected = reflected;
        _initial = initial;
        for (var index = 0; index < 256; index++)
        {
            var crc = reflected ? index : index << 8;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = reflected ? (crc >> 1) ^ ((crc & 1) * polynomial) : (crc << 1) ^ (((crc >> 15) & 1) * polynomial);
            }

            _table[index] = (ushort)crc;
        }
    }

    public int Compute(byte[] bytes) => Compute(bytes, 0, bytes.Length);

    public int Compute(byte[] bytes, int start, int count)
    {
        var table = _table;
        var crc = _initial;
        var end = start + count;
        if (_reflected)
        {
            for (var i = start; i < end; i++)
            {
                crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
            }
        }
        else
        {
            for (var i = start; i < end; i++)
            {
                crc = ((crc << 8) & 0xFFFF) ^ table[(crc >> 8) ^ bytes[i]];
            }
        }

        return crc;
    }
}
