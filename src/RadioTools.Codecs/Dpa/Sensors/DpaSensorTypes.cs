namespace RadioTools.Dpa;

internal static class DpaSensorTypes
{
    public static readonly DpaSensorType Temperature = Signed(0x01, "Temperature", "°C", 16);
    public static readonly DpaSensorType BinaryInput = new(0x1F, "BinaryInput", null, 1, 0x8000)
    {
        Custom = raw => raw >= 0x8000 ? null : raw & 1,
    };
    public static readonly DpaSensorType Rssi = new(0x85, "RSSI", "dBm", 2, 0xFF) { Offset = -127 };
    public static readonly DpaSensorType Action = new(0x86, "Action", null, 1, 0xFB);
    public static readonly DpaSensorType DataBlock = new(0xC0, "DataBlock", null, 1, 0);

    public static readonly DpaSensorType[] All =
    [
        Temperature,
        new(0x02, "CO2", "ppm", 1, 0x8000),
        new(0x03, "VOC", "ppm", 1, 0x8000),
        Signed(0x04, "ExtraLowVoltage", "V", 1000),
        Signed(0x05, "MagneticField", "T", 1e7),
        Signed(0x06, "LowVoltage", "V", 16),
        Signed(0x07, "Current", "A", 1000),
        new(0x08, "Power", "W", 4, 0xFFFF),
        new(0x09, "MainsFrequency", "Hz", 1000, 0xFFFF),
        new(0x0A, "TimeSpan", "s", 1, 0xFFFF),
        new(0x0B, "Illuminance", "lx", 1, 0xFFFF),
        new(0x0C, "NO2", "ppm", 1000, 0xFFFF),
        new(0x0D, "SO2", "ppm", 1000, 0xFFFF),
        new(0x0E, "CO", "ppm", 100, 0xFFFF),
        new(0x0F, "O3", "ppm", 10000, 0xFFFF),
        new(0x10, "AirPressure", "hPa", 16, 0xFFFF),
        new(0x11, "ColorTemperature", "K", 1, 0x8000),
        new(0x12, "PM2.5", "µg/m³", 4, 0x8000),
        new(0x13, "SoundPressure", "dB", 16, 0x8000),
        new(0x14, "Altitude", "m", 4, 0xFFFF) { Offset = -1024 },
        Signed(0x15, "Acceleration", "m/s²", 256),
        new(0x16, "NH3", "ppm", 10, 0xFFFF),
        new(0x17, "Methane", "%", 1000, 0xFFFF),
        new(0x18, "ShortLength", "m", 1000, 0xFFFF),
        new(0x19, "PM1", "µg/m³", 4, 0x8000),
        new(0x1A, "PM4", "µg/m³", 4, 0x8000),
        new(0x1B, "PM10", "µg/m³", 4, 0x8000),
        new(0x1C, "TVOC", "µg/m³", 1, 0xFFFF),
        new(0x1D, "NOxIndex", null, 1, 0xFFFF),
        new(0x1E, "ActivityConcentration", "Bq/m³", 1, 0xFFFF),
        BinaryInput,
        new(0x20, "PM40", "µg/m³", 4, 0x8000),
        new(0x80, "RelativeHumidity", "%", 2, 0xEE),
        new(0x81, "BinaryData7", null, 1, 0x80) { Custom = raw => raw >= 0x80 ? null : raw },
        new(0x82, "PowerFactor", null, 200, 0xEE),
        new(0x83, "UVIndex", null, 8, 0xFF),
        new(0x84, "pH", null, 16, 0xFF),
        Rssi,
        Action,
        new(0xA0, "BinaryData30", null, 1, 0x80000000) { Custom = raw => raw >= 0x80000000 ? null : raw & 0x3FFFFFFF },
        new(0xA1, "Consumption", "Wh", 1, 0xFFFFFFFF),
        new(0xA2, "DateTime", null, 1, 0xFFFFFFFF) { IsScaleUnknown = true },
        new(0xA3, "LongTimeSpan", "s", 16, 0xFFFFFFFF),
        new(0xA4, "Latitude", "°", 1, 0xFFFFFFFF) { Custom = Degrees },
        new(0xA5, "Longitude", "°", 1, 0xFFFFFFFF) { Custom = Degrees },
        new(0xA6, "TemperatureFloat", "°C", 1, 0xFFFFFFFF) { Custom = raw => raw.AsSingle() },
        new(0xA7, "Length", "m", 1, 0xFFFFFFFF) { Custom = raw => raw.AsSingle() },
        new(0xA8, "RawData", null, 1, 0xFFFFFFFF),
        DataBlock,
    ];

    public static DpaSensorType Of(int code) =>
        Array.Find(All, type => type.Code == code) ?? new(code, $"Type0x{code:X2}", null, 1, 0) { Custom = _ => null };

    public static DpaSensorType Named(object? name) =>
        Values.AsInteger(name) is not null
            ? Of(Values.ToInteger(name, "Quantity", 0, 255))
            : Array.Find(All, type => Names.Same(type.Quantity, Values.Format(name)))
                ?? throw Names.Unknown(Values.Format(name), "a sensor quantity", All.Select(type => type.Quantity));

    private static DpaSensorType Signed(int code, string quantity, string unit, double divisor) =>
        new(code, quantity, unit, divisor, 0x8000) { IsSigned = true };

    private static double? Degrees(long raw)
    {
        var degrees = raw >> 24;
        var minutes = ((raw >> 16) & 0x3F) + ((raw & 0x3FFF) / 10000.0);
        var sign = (raw & 0x800000) != 0 ? -1 : 1;
        return degrees == 0xFF ? null : (degrees + (minutes / 60)) * sign;
    }
}
