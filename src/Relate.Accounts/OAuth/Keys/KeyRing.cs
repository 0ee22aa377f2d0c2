using Relate.Engine;
using Relate.Model;
using Relate.Users;

namespace Relate.Accounts;

/// <summary>The keys that all instances share. The newest signs, and older ones stay for as long as their tokens can.</summary>
internal sealed class KeyRing(RelateEngine engine, AccountSetup setup, KeySeal seal)
{
    /// <summary>Each costs a call to Key Vault when an instance starts to issue tokens.</summary>
    private const int MostKeys = 10;

    private readonly bool isDevelopment = !setup.OAuth.ProtectsKeys;

    /// <summary>Newest first.</summary>
    public ValueTask<List<SigningKey>> ListAsync(CancellationToken cancellationToken) =>
        engine.Open(Caller.Trusted)
            .ReadAsync(async work => Live(await AllAsync(work.SystemRecords), work.Now), cancellationToken);

    /// <summary>Whether a key must be made before anything is signed.</summary>
    public bool IsDue(List<SigningKey> keys) =>
        keys is not [var newest, ..] || newest.Record.CreatedAt + setup.OAuth.KeyLifetime <= engine.Time.GetUtcNow();

    /// <summary>Adds a key, unless another instance just has.</summary>
    public ValueTask<List<SigningKey>> RenewAsync(CancellationToken cancellationToken)
    {
        var fresh = Generate();
        return engine.Open(Caller.Trusted).WriteAsync(
            async work => await AllAsync(work.SystemRecords) is var keys && IsDue(keys)
                ? await AddAsync(work, fresh)
                : Live(keys, work.Now),
            cancellationToken);
    }

    /// <summary>Makes a key. It is slow and may call Key Vault, so call it before the transaction that stores it.</summary>
    public NewKey Generate()
    {
        var material = KeyMaterial.Generate();
        using (material.Signing)
        {
            return new NewKey(
                Convert.ToBase64String(material.Signing.ExportSubjectPublicKeyInfo()), seal.Seal(material.ToBytes()));
        }
    }

    /// <param name="work">A transaction of the default workspace.</param>
    /// <param name="fresh">Signs from now on.</param>
    /// <param name="dropsOthers">True to end every token that has been issued.</param>
    public async ValueTask<List<SigningKey>> AddAsync(UnitOfWork work, NewKey fresh, bool dropsOthers = false)
    {
        var older = await AllAsync(work.SystemRecords);
        var added = new SigningKey(await work.SystemRecords.PutAsync(work.SystemRecords.New(SigningKey.Schema)
            .With(SigningKey.NumberField, older is [var newest, ..] ? newest.Number + 1 : 1)
            .With(SigningKey.DevelopmentField, isDevelopment)
            .With(SigningKey.PublicField, fresh.PublicKey)
            .With(SigningKey.ProtectorField, fresh.Sealed.Protector)
            .With(SigningKey.PayloadField, fresh.Sealed.Payload)));
        var kept = dropsOthers ? [added] : Live([added, .. older], work.Now);
        foreach (var retired in older.Except(kept))
        {
            await work.SystemRecords.DeleteAsync(SigningKey.Schema, retired.Record);
        }

        await AuditTrail.AddAsync(work, dropsOthers ? "signingKey.replaced" : "signingKey.added", added.Id);
        return kept;
    }

    private ValueTask<List<SigningKey>> AllAsync(SystemRecords records) =>
        records.MatchAsync(SigningKey.Schema, Filter.Equal(SigningKey.DevelopmentField, isDevelopment))
            .Select(record => new SigningKey(record))
            .OrderByDescending(key => key.Number)
            .ToListAsync();

    /// <summary>The newest key, and each older one that was replaced so recently that its refresh tokens may be in use.</summary>
    private List<SigningKey> Live(List<SigningKey> keys, DateTimeOffset now) =>
    [
        .. keys.Where((_, index) => index == 0 || keys[index - 1].Record.CreatedAt + setup.Accounts.RefreshTokenLifetime > now)
            .Take(MostKeys),
    ];

    internal sealed record NewKey(string PublicKey, SealedSecret Sealed);
}
