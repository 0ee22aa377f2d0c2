namespace Relate.Testing;

/// <summary>The sets of adapters that the engine is tested on.</summary>
public enum StoreKind
{
    Embedded,
    Tables,
}
