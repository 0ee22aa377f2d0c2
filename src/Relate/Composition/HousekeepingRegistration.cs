using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Relate.Activities;
using Relate.Blobs;
using Relate.Engine;
using Relate.Events;
using Relate.Housekeeping;
using Relate.Idempotency;
using Relate.Lists;
using Relate.Migrations;

namespace Relate;

internal static class HousekeepingRegistration
{
    /// <remarks>Chores run in this order. Those that requests may be waiting for, such as a migration, come first.</remarks>
    public static RelateBuilder AddHousekeeping(this RelateBuilder builder)
    {
        builder.Services.TryAddSingleton<Housekeeper>();
        return builder
            .AddSettings<HousekeepingOptions>(HousekeepingOptions.Section, options => options.Faults())
            .AddChore<Relay>("relay events", relay => (session, token) => relay.CatchUpAsync(session.WorkspaceName, token))
            .AddChore(new Chore("settle an abandoned migration", MigrationRunner.SettleAbandonedAsync))
            .AddChore(new Chore("build indexes", (session, token) => IndexBuilder.RunAsync(session, progress: null, token)))
            .AddChore(new Chore("clear deleted lists", ListSweeper.RunAsync))
            .AddChore(Chore.InSteps("expire idempotency keys", IdempotentReplies.DeleteExpiredAsync))
            .AddChore(new Chore("clear abandoned intents", AbandonedIntents.ClearAsync))
            .AddChore<LogTrimmer>("trim the log", trimmer => trimmer.RunAsync)
            .AddChore<ActivityArchiver>("archive activities", archiver => archiver.RunAsync)
            .AddChore<BlobCollector>("collect unused blobs", collector => collector.RunAsync);
    }

    public static RelateBuilder AddChore(this RelateBuilder builder, Chore chore)
    {
        builder.Services.AddSingleton(chore);
        return builder;
    }

    /// <summary>Adds a chore that is a method of a singleton.</summary>
    public static RelateBuilder AddChore<T>(
        this RelateBuilder builder, string name, Func<T, Func<Session, CancellationToken, Task>> methodOf)
        where T : class
    {
        builder.Services.TryAddSingleton<T>();
        builder.Services.AddSingleton(services => new Chore(name, methodOf(services.GetRequiredService<T>())));
        return builder;
    }
}
