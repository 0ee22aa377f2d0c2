namespace Relate.Http;

/// <summary>Lets a package give its routes a second address without mapping them twice.</summary>
internal interface IPathAlias
{
    /// <summary>Rewrites a request to that address. It sees every request before routing, so it must be quick.</summary>
    void Resolve(HttpRequest request);
}
