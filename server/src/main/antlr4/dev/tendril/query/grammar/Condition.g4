// The condition language. docs/queries.md is its manual.
grammar Condition;

query       : WHERE? disjunction EOF ;
operandOnly : call EOF ;

disjunction : conjunction (OR conjunction)* ;
conjunction : term (AND term)* ;
term        : OPEN disjunction CLOSE | clause ;
clause      : key operator (call | operands) (AT moment)? ;

key         : name (PIPE WORD)? ;
name        : WORD | NAMED_OPERATOR | WHERE | AT | AND | OR ;
operator    : SYMBOL_OPERATOR | NAMED_OPERATOR ;

// An unquoted value runs on to the next keyword or parenthesis, and is read from the source text.
operands    : (piece | AT | AND | OR) (COMMA? piece)* ;
moment      : piece (COMMA? piece)* ;
piece       : QUOTED | WORD | PIPE | NAMED_OPERATOR | WHERE ;

call        : WORD OPEN name (COMMA (disjunction | records))? (COMMA AT moment)? CLOSE ;
records     : WORD (COMMA WORD)* ;

OPEN  : '(' ;
CLOSE : ')' ;
COMMA : ',' ;
PIPE  : '|' ;
AND   options { caseInsensitive = true; } : 'and' | '&&' | '&' ;
OR    options { caseInsensitive = true; } : 'or' | '||' ;
WHERE options { caseInsensitive = true; } : 'where' ;
AT    options { caseInsensitive = true; } : 'at' | 'on' | 'in' | 'during' ;

SYMBOL_OPERATOR : '=' | '==' | '!=' | '>' | '>=' | '<' | '<=' | '><' | '->' | '~' | '!~' ;
NAMED_OPERATOR
    : 'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte' | 'bw' | 'lnks2' | 'lnk2'
    | 'regex' | 'nregex' | 'like' | 'nlike'
    | 'contains' | 'search_match' | 'not_contains' | 'search_exclude'
    | 'EQUALS' | 'NOT_EQUALS' | 'GREATER_THAN' | 'GREATER_THAN_OR_EQUALS' | 'LESS_THAN'
    | 'LESS_THAN_OR_EQUALS' | 'BETWEEN' | 'LINKS_TO' | 'REGEX' | 'NOT_REGEX' | 'LIKE' | 'NOT_LIKE'
    | 'CONTAINS' | 'NOT_CONTAINS'
    ;

QUOTED
    : '"' ('\\' . | ~["\\])* '"'
    | '\'' ('\\' . | ~['\\])* '\''
    | '`' ~'`'* '`'
    | '\u201C' ~'\u201D'* '\u201D'
    | '\u2018' ~'\u2019'* '\u2019'
    ;

WORD  : START (START | QUOTE_MARK | '&' {_input.LA(1) != '&'}?)* ;
SPACE : [ \t\r\n]+ -> skip ;

// Anything left, such as a quote that is never closed, becomes a token that no rule takes.
STRAY : . ;

fragment START
    : ~[ \t\r\n(),|&=<>~!\-"'`\u201C\u2018]
    | '-' {_input.LA(1) != '>'}?
    | '!' {_input.LA(1) != '=' && _input.LA(1) != '~'}?
    ;
fragment QUOTE_MARK : ["'`\u201C\u2018] ;
