using Relate.Verification;

namespace Relate;

/// <summary>What <see cref="RelateDatabase.VerifyAsync"/> found.</summary>
public sealed class VerificationResult
{
    private readonly VerifyReport report;

    internal VerificationResult(VerifyReport report) => this.report = report;

    /// <summary>How many records were checked, the engine's own among them.</summary>
    public long Records => report.Records;

    /// <summary>0 for a sound workspace.</summary>
    public long FaultCount => report.FaultCount;

    /// <summary>The first 200 faults, in words.</summary>
    public IReadOnlyList<string> Faults => report.Faults;
}
