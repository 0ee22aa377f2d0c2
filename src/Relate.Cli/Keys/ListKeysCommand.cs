using Relate.Model;
using Relate.Users;

namespace Relate.Cli;

internal sealed class ListKeysCommand() : WorkspaceCommand("list", "Print each key's id, status, roles and name, oldest first.")
{
    protected override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var records = await context.Session.ReadAsync(
            work => work.SystemRecords.MatchAsync(ApiKey.Schema, Filter.All).ToListAsync(), cancellationToken);
        var now = context.Session.Engine.Time.GetUtcNow();
        foreach (var key in records.OrderBy(record => record.CreatedAt).Select(record => new ApiKey(record)))
        {
            var name = string.Concat(key.Name?.Select(character => char.IsControl(character) ? ' ' : character) ?? []);
            Console.WriteLine($"{key.Id}\t{key.StatusAt(now)}\t{string.Join(',', key.Roles)}\t{name}");
        }

        return ExitCodes.Done;
    }
}
