using System.Reflection;

namespace Relate.Http.Tests.Architecture;

public sealed class RouteGroupTests
{
    [Theory]
    [InlineData(typeof(HttpApiRegistration))]
    [InlineData(typeof(AccountsRegistration))]
    [InlineData(typeof(ScimRegistration))]
    public void Every_group_of_routes_registers_itself_with_an_order_of_its_own(Type package)
    {
        var groups = package.Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IRouteGroup)));

        Assert.Equal(groups.ToHashSet(), Registry.TypesOf<IRouteGroup>(package.Assembly).ToHashSet());
        Assert.Distinct(package.Assembly.GetCustomAttributes<RegisterAttribute>().Select(entry => entry.Order));
    }
}
