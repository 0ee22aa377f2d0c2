namespace Relate.Model;

/// <summary>An application's own way to make the ids of one object.</summary>
internal sealed record IdGenerator(string ObjectName, Func<string> Generate);
