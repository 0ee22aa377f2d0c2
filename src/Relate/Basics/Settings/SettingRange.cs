namespace Relate;

/// <summary>Words the fault of a setting that is out of its range.</summary>
internal static class SettingRange
{
    public static IEnumerable<string> Check<T>(string setting, T value, T least, T most)
        where T : IComparable<T> =>
        value.CompareTo(least) < 0 || value.CompareTo(most) > 0
            ? [$"{setting} is {value}; it must be from {least} to {most}."]
            : [];

    public static IEnumerable<string> CheckWait(string setting, TimeSpan value, TimeSpan most) =>
        Check(setting, value, TimeSpan.FromMilliseconds(1), most);
}
