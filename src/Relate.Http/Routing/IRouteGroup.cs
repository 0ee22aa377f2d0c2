namespace Relate.Http;

/// <summary>The routes of one feature.</summary>
internal interface IRouteGroup
{
    void Map(ApiRoutes routes);
}
