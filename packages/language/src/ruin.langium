grammar Ruin

// Names are not cross-references: binding is late, so what a name means depends on the scenario.
entry RuinFile:
    (imports+=Import | lets+=Let | models+=Model | scenarios+=Scenario)*;

Import:
    'import' path=STRING;

Model:
    'model' name=ID ('extends' base=ModelName)? '{' members+=Member* '}';

Scenario:
    'scenario' (name=STRING | name=ID) 'for' models+=ModelName (',' models+=ModelName)*
    '{' members+=Member* '}';

ModelName:
    name=ID;

// A model takes every member too, so that a misplaced one gets a message of its own.
Member:
    Let | Assignment | Sweep | Report | Expect;

Let:
    'let' name=ID signature=Signature? '=' value=Expression;

Assignment:
    name=ID signature=Signature? '=' value=Expression;

Signature:
    {infer Signature} '(' (variables+=Variable (',' variables+=Variable)*)? ')';

Variable:
    name=ID;

// `optimise` is a sweep whose values the runner chooses.
Sweep:
    ('sweep' | search=SEARCH) name=ID 'in' domain=Domain;

Domain:
    Expression ({infer Steps.from=current} '..' to=Expression ('by' step=Expression)?)?;

Report:
    'report' quantities+=Reference (',' quantities+=Reference)*;

Expect:
    'expect' quantity=Reference
    (relation=('<' | '<=' | '>' | '>=') limit=Expression
    | relation='=' limit=Expression 'within' tolerance=Expression);

// A run of operators stays flat, and evaluation applies their precedence. A rule for each precedence would
// exhaust the parser's stack before the limit on nesting, and a long sum would be a deep tree.
Expression:
    Operand ({infer Chain.operands+=current}
    (operators+=('or' | 'and' | '<' | '<=' | '>' | '>=' | '==' | '!=' | '+' | '-' | '*' | '/') operands+=Operand)+)?;

Comparison infers Expression:
    Operand ({infer Chain.operands+=current}
    (operators+=('<' | '<=' | '>' | '>=' | '==' | '!=' | '+' | '-' | '*' | '/') operands+=Operand)+)?;

Operand infers Expression:
    {infer Prefix} operator='not' operand=Comparison
    | {infer Prefix} operator=('-' | '+') operand=Operand
    | (
        {infer NumberLiteral} value=NUMBER
        | {infer StringLiteral} value=STRING
        | {infer BooleanLiteral} (value?='true' | 'false')
        | {infer Group} '(' inner=Expression ')'
        | {infer List} '[' (items+=Expression (',' items+=Expression)* ','?)? ']'
        | {infer Conditional} 'if' condition=Expression 'then' ifTrue=Expression 'else' ifFalse=Expression
        | {infer Reference} name=ID (called?='(' (args+=Argument (',' args+=Argument)* ','?)? ')')?
    ) ({infer Chain.operands+=current} operators+='^' operands+=Operand)?;

// The quantity of a `report` or `expect`. Operand spells it out again, which saves the parser's stack a rule.
Reference:
    name=ID (called?='(' (args+=Argument (',' args+=Argument)* ','?)? ')')?;

Argument:
    (name=ID ':')? value=Expression;

terminal NUMBER returns number: /(\d+(_\d+)*(\.\d+(_\d+)*)?|\.\d+(_\d+)*)([eE][+-]?\d+)?( ?%)?/;
// No keyword: the word only counts before a name and `in`, where no name can stand. Its likely misspellings count too,
// so that they get a message and a fix.
terminal SEARCH: /(optimi|minimi|maximi)[sz]e(?=(\s|\/\*([^*]|\*(?!\/))*\*\/|\/\/[^\n\r]*[\n\r])+[\w\u00C0-\uD7FF]+(\s|\/\*([^*]|\*(?!\/))*\*\/|\/\/[^\n\r]*[\n\r])+in(?![\w\u00C0-\uD7FF]))/;
terminal ID: /[A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF][\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u3040-\uD7FF]*/;
terminal STRING: /"(\\[^\r\n]|[^"\\\r\n])*"/;

hidden terminal WS: /\s+/;
// A comment that is never closed runs to the end, and is reported as such.
hidden terminal ML_COMMENT: /\/\*([^*]|\*(?!\/))*(\*\/)?/;
hidden terminal SL_COMMENT: /\/\/[^\n\r]*/;
