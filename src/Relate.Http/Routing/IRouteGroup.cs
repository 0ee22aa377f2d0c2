namespace Relate.Http;

/// <summary>The routes of one feature. A class enters itself with a <see cref="RegisterAttribute"/> in its own file.</summary>
internal interface IRouteGroup
{
    void Map(ApiRoutes routes);
}
