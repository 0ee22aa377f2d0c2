using Relate.Model;

namespace Relate.Http;

/// <summary>The form of a body or a parameter. The OpenAPI document and the client's types are made from it.</summary>
internal abstract record Shape
{
    public static Shape Text { get; } = new Scalar("string");

    public static Shape Texts { get; } = ArrayOf(Text);

    public static Shape Date { get; } = new Scalar("string", "date-time");

    public static Shape Integer { get; } = new Scalar("integer");

    public static Shape Number { get; } = new Scalar("number");

    public static Shape Boolean { get; } = new Scalar("boolean");

    /// <summary>Any JSON value, null included.</summary>
    public static Shape Any { get; } = new Either([]);

    public static Shape Null { get; } = new Scalar("null");

    public static Shape AnyObject { get; } = new Members([], Any);

    public static Shape Ok { get; } = Object(("ok", Boolean));

    public static Shape Count { get; } = Object(("count", Integer));

    /// <summary>The name of its type in the TypeScript client. Without one, it is spelled out where it is used.</summary>
    public string? ClientName { get; private init; }

    /// <summary>The exported shape that its TypeScript interface extends.</summary>
    public Shape? ClientBase { get; private init; }

    /// <summary>The comment on its type or property in the TypeScript client.</summary>
    public string? Note { get; private init; }

    /// <summary>An object with these properties. A name that ends in a question mark is optional.</summary>
    public static Members Object(params (string Name, Shape Shape)[] properties) => new(properties);

    public static Shape MapOf(Shape value) => new Members([], value);

    public static Shape ArrayOf(Shape item) => new Items(item);

    public static Shape OneOf(params IEnumerable<string> texts) => new Choice([.. texts]);

    public static Shape AnyOf(params Shape[] shapes) => new Either(shapes);

    /// <summary>A page as it is sent when the request has a cursor.</summary>
    public static Shape PageOf(Shape item) => Object(("records", ArrayOf(item)), ("nextCursor?", Text));

    /// <summary>An array, or a page if the request has a cursor.</summary>
    public static Shape CollectionOf(Shape item) => AnyOf(ArrayOf(item), PageOf(item));

    /// <summary>Makes the shape a named schema of the OpenAPI document, which describes it once.</summary>
    public Shape Called(string name) => new Named(name, this);

    /// <summary>Makes the shape a type of the TypeScript client, which <c>npm run api</c> writes.</summary>
    public Shape Exported(string name, Shape? extends = null) => this with { ClientName = name, ClientBase = extends };

    public Shape Noted(string note) => this with { Note = note };

    public sealed record Scalar(string Type, string? Format = null) : Shape;

    public sealed record Choice(IReadOnlyList<string> Words) : Shape;

    public sealed record Items(Shape Item) : Shape;

    /// <param name="Properties">Those that have names of their own.</param>
    /// <param name="Others">The shape of any other property, or null if there can be none.</param>
    public sealed record Members(IReadOnlyList<(string Name, Shape Shape)> Properties, Shape? Others = null) : Shape;

    /// <param name="Shapes">None means anything at all.</param>
    public sealed record Either(IReadOnlyList<Shape> Shapes) : Shape;

    public sealed record Named(string Name, Shape Inner) : Shape;

    /// <summary>A record of the object as it is returned.</summary>
    public sealed record RecordOf(ObjectSchema Schema) : Shape;

    /// <summary>The attributes of a new record, less any that the path gives.</summary>
    public sealed record NewRecordOf(ObjectSchema Schema, Field? FromPath = null) : Shape;

    /// <summary>Any of the attributes, each of which may be null to clear it.</summary>
    public sealed record ChangesOf(ObjectSchema Schema) : Shape;

    /// <summary>A whole body in any of these media types. It can be one of the choices of <see cref="AnyOf"/>.</summary>
    public sealed record Media(params string[] Types) : Shape
    {
        /// <summary>Its structure, as of a form or of JSON under another media type. Null for a file.</summary>
        public Shape? Content { get; init; }
    }
}
