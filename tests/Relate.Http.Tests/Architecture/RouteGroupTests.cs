namespace Relate.Http.Tests.Architecture;

public sealed class RouteGroupTests
{
    [Theory]
    [InlineData(typeof(HttpApiRegistration))]
    [InlineData(typeof(AccountsRegistration))]
    [InlineData(typeof(ScimRegistration))]
    public void Every_group_of_routes_registers_itself(Type package)
    {
        var groups = package.Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IRouteGroup)));

        Assert.Equal(groups.ToHashSet(), Registry.TypesOf<IRouteGroup>(package.Assembly).ToHashSet());
    }
}
