/* Readers first, with 2 readers and 2 writers who come for ever. */
byte mutex = 1, room = 1, members, readers, writers;

inline down(permits) { atomic { permits > 0; permits-- } }

active [2] proctype reader() {
    do
    :: down(mutex);
       members++;
       if :: members == 1 -> down(room) :: else fi;
       mutex++;
       atomic { assert(writers == 0); readers++ };
       readers--;
       down(mutex);
       members--;
       if :: members == 0 -> room++ :: else fi;
       mutex++
    od
}

active [2] proctype writer() {
    do
    :: down(room);
       atomic { assert(readers == 0 && writers == 0); writers++ };
       writers--;
       room++
    od
}
