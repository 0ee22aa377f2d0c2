using Relate.Engine;
using Relate.Model;
using Relate.Users;

[assembly: Relate.Register(typeof(Relate.Http.AuditRoutes), Order = 50)]

namespace Relate.Http;

internal sealed class AuditRoutes : IRouteGroup
{
    private static readonly Field[] Filters = [AuditTrail.Action, AuditTrail.Actor, AuditTrail.Target];

    private static readonly Shape Entry = Shape.Object(
        ("id", Shape.Text),
        ("action", Shape.Text),
        ("actor", Shape.Text),
        ("target", Shape.Text),
        ("details?", Shape.AnyObject),
        ("createdAt", Shape.Date)).Called("AuditEntry").Exported("AuditEntry");

    public void Map(ApiRoutes routes) => routes.Get(
        "/admin/audit",
        new RouteInfo("admin", "audit", "List the changes to users, keys, roles and workspaces, newest first").Listing(
            Entry, Filters.Select(filter => new Parameter(filter.Name, Shape.Text, $"Only the entries with this {filter}."))),
        call => call.ReadAsAdminAsync(work =>
        {
            var terms = Filters.Select(
                filter => call.Parameters.Text(filter.Name) is { } text ? Filter.Equal(filter, text) : Filter.All);
            return call.PageAsync(work.SystemRecords, new Query(AuditTrail.Schema, Filter.And([.. terms])), AuditTrail.ToJson);
        }));
}
